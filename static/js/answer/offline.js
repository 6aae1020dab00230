/**
 * @file The static export's answers, joined in the browser from the pieces that maps/static_site/answers.py wrote.
 *
 * They must agree with the server's, which come from maps/residents/lookup.py and maps/residents/answers.py.
 */

import { fetchJson } from "../data.js";
import { findTowns } from "./addresses.js";
import { cellAt, distanceM, ringsContain } from "./geometry.js";

/** A slot in a piece of HTML, such as `<!--boring-->`. */
const SLOT = /<!--([a-z]+)-->/g;
/** Borings whose distances differ by no more than this count as equally near. */
const EQUALLY_NEAR_M = 1;
/** Tendency runs from 1, the strongest, to 5. A landform of this class or a stronger one is warned of. */
const WEAKEST_WARNED_TENDENCY = 2;
const UNKNOWN_TENDENCY = 0;

const folder = document.getElementById("answer").dataset.answers;
/** Which map the page shows, such as "risk" or "tendency". The page without a map has none. */
const shownMap = document.querySelector("[data-shown]")?.dataset.shown;
/** The export's index.json: the pieces and figures that all answers share. */
let index = null;

/** Return `{ html, lat, lon }` for a query with an address or a position. An unclear address gives no position. */
export async function loadOfflineAnswer(query) {
  index ??= await fetchFile("index");
  if (query.get("q")) {
    return answerAddress(query.get("q"), query.get("town"));
  }
  const position = { lat: parseDegrees(query.get("lat")), lon: parseDegrees(query.get("lon")) };
  return { html: await answerHtml(position, ""), ...position };
}

/** Fetch one of the JSON files of this layer and language. */
function fetchFile(name) {
  return fetchJson(`${folder}/${name}.json`);
}

/** Return the number in a query parameter, and throw if there is none. */
function parseDegrees(text) {
  const degrees = Number(text);
  if (!text || !Number.isFinite(degrees)) {
    throw new Error("not a position");
  }
  return degrees;
}

/** Answer for the town that an address means, or list the candidates. A candidate's link gives `townNumber`. */
async function answerAddress(address, townNumber) {
  const directory = await fetchFile("towns");
  let town = directory.towns[townNumber];
  if (town?.name !== address) {
    const matches = findTowns(address, directory);
    if (!matches.isCertain) {
      return { html: candidatesHtml(matches.towns, directory) };
    }
    town = matches.towns[0];
  }
  const position = { lat: town.lat, lon: town.lon };
  return { html: await answerHtml(position, town.html), ...position };
}

/** Return the list of towns to choose from, or the message that none was found. */
function candidatesHtml(towns, directory) {
  if (towns.length === 0) {
    return directory.notFound;
  }
  const container = document.createElement("div");
  container.innerHTML = directory.choose;
  container.querySelector("ul").replaceChildren(...towns.map(candidateItem));
  return container.innerHTML;
}

/** Return a list item that links to a town's answer. */
function candidateItem({ name, town }) {
  const link = document.createElement("a");
  link.href = `?${new URLSearchParams({ q: name, town })}`;
  link.textContent = name;
  const item = document.createElement("li");
  item.append(link);
  return item;
}

/** Return the answer for a position. `placeHtml` says which town point it is for, and may be empty. */
async function answerHtml(position, placeHtml) {
  const cell = cellAt(position);
  // The export has a file for each square of about 2 km that has any data.
  const squareName = `${Math.floor(cell.row / index.cellsASide)}-${Math.floor(cell.column / index.cellsASide)}`;
  if (!index.squares.includes(squareName)) {
    if (index.bounded) {
      return index.outside;
    }
    return fillSlots(index.frames.none, { place: placeHtml, ...mapSlots(UNKNOWN_TENDENCY, index.noMesh) });
  }
  const square = await fetchFile(squareName);
  if (square.city && !ringsContain(square.city, position)) {
    return index.outside;
  }
  return joinAnswer(square, cell, position, placeHtml);
}

/** Return the answer for a position in the city, from the file of its square. */
function joinAnswer(square, cell, position, placeHtml) {
  const zone = square.cells[`${cell.row}-${cell.column}`]; // A level and its basis, such as "C20", if assessed.
  const level = zone?.[0];
  const borings = boringsInRange(square.points, position);
  const nearest = nearestBoring(borings);
  const landform = square.landforms.find(({ rings }) => ringsContain(rings, position));
  const warnings = warningKinds({ level, borings, nearest, landform });

  const slots = {
    place: placeHtml,
    sure: boringCountHtml(borings),
    landform: landform?.html,
    warnings: warnings.map((kind) => index.warnings[kind]).join(""),
    ...mapSlots(landform?.tendency ?? UNKNOWN_TENDENCY, meshPieces(square, cell)),
  };
  if (nearest) {
    slots.boring = fillSlots(nearest.html, { distance: Math.round(nearest.distanceM) });
  }
  return fillSlots(index.frames[zone ?? "none"], slots);
}

/** Return the borings within the edition's range of a position, each with its `distanceM`. */
function boringsInRange(points, position) {
  const borings = points.map((point) => ({ ...point, distanceM: distanceM(position, point) }));
  return borings.filter((boring) => boring.distanceM <= index.range);
}

/** Return the nearest boring, if any. Of several equally near it is the most severe, which the export lists first. */
function nearestBoring(borings) {
  const shortestM = Math.min(...borings.map((boring) => boring.distanceM));
  return borings.find((boring) => boring.distanceM <= shortestM + EQUALLY_NEAR_M);
}

/** Return the sentence that counts the borings in range whose water level was measured. */
function boringCountHtml(borings) {
  const count = borings.filter((boring) => !boring.assumed).length;
  const [noneInRange, someInRange] = index.counts;
  return fillSlots(count > 0 ? someInRange : noneInRange, { count });
}

/** Return the names of the warnings that apply to a place. Its `level` is undefined if it is not assessed. */
function warningKinds({ level, borings, nearest, landform }) {
  const kinds = [];
  if (nearest && nearest.level > (level ?? "A")) {
    kinds.push("boring");
  }
  if (landform && landform.tendency <= WEAKEST_WARNED_TENDENCY && level !== "C") {
    kinds.push("landform");
  }
  if (borings.some((boring) => boring.volcanic)) {
    kinds.push("volcanic");
  }
  return kinds;
}

/** Return the pieces of the settlement mesh that holds a cell. A mesh is named after its south-west cell. */
function meshPieces(square, cell) {
  const row = cell.row - (cell.row % index.meshSide);
  const column = cell.column - (cell.column % index.meshSide);
  return square.meshes[`${row}-${column}`] ?? index.noMesh;
}

/** Return the `lead` that heads the answer on the map that is shown, and the `chance` of settlement. */
function mapSlots(tendency, mesh) {
  const lead = shownMap === "tendency" ? index.leads[tendency] : mesh[shownMap];
  return { lead, chance: mesh.chance };
}

/** Return a piece of HTML with its slots filled. A slot without a value is left empty. */
function fillSlots(piece, values) {
  return piece.replace(SLOT, (_slot, name) => values[name] ?? "");
}
