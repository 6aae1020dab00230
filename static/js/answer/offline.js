/** @file The static export's answers, made in the browser from the files that maps/static_site/ wrote. */

import { fetchJson } from "../data.js";
import { findTowns } from "./addresses.js";
import { cellAt, ringsContain } from "./geometry.js";
import { joinAnswer } from "./join.js";
import { lookUp } from "./lookup.js";

const EMPTY_BLOCK = { cells: [], points: [], landforms: [], history: {}, shelters: [], meshes: {} };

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
  const block = await fetchBlock(position);
  const isInCity = block.city ? ringsContain(block.city, position) : !index.bounded;
  if (!isInCity) {
    return index.outside;
  }
  const answer = lookUp(index, block, position);
  if (answer.nearest) {
    const { html } = await fetchFile(`borings/${answer.nearest.id}`);
    answer.nearest.html = html;
  }
  const mesh = answer.meshKey ? await fetchFile(`meshes/${answer.meshKey}`) : index.noMesh;
  return joinAnswer(index, { ...answer, mesh }, placeHtml, shownMap);
}

/** Return the data of the block of about 2 km that holds a position. A block that has none has no file. */
function fetchBlock(position) {
  const { row, column } = cellAt(position);
  const name = `${Math.floor(row / index.cellsASide)}-${Math.floor(column / index.cellsASide)}`;
  return index.blocks.includes(name) ? fetchFile(`../blocks/${name}`) : EMPTY_BLOCK;
}
