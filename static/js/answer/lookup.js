/** @file What the static export says of a position. It must agree with maps/residents/lookup.py. */

import { cellAt, distanceM, ringsContain } from "./geometry.js";

/** Borings whose distances differ by no more than this count as equally near. */
const EQUALLY_NEAR_M = 1;

/** Return all that is known of a position in the city, from the export's `index` and the file of its `block`. */
export function lookUp(index, block, position) {
  const { row, column } = cellAt(position);
  const cell = positionInBlock(index, row, column);
  // A mesh of the settlement maps goes by its south-west cell.
  const meshCorner = positionInBlock(index, row - (row % index.meshSide), column - (column % index.meshSide));
  const zone = index.zones[block.cells[cell] ?? 0]; // It has no `level` where the ground is not assessed.

  const borings = within(block.points, position, index.rangeM);
  const nearest = nearestOf(borings, EQUALLY_NEAR_M);
  const nearbyM = Math.max(index.nearM, nearest?.distanceM ?? 0);
  const nearbyCs = borings.filter((boring) => boring.level === "C" && boring.distanceM <= nearbyM);
  const inRadius = borings.filter((boring) => boring.distanceM <= zone.radiusM);
  const shelters = within(block.shelters, position, index.shelterRangeM);
  const landformPart = block.landforms.find(({ rings }) => ringsContain(rings, position));
  return {
    zone,
    nearest,
    nearbyC: nearestOf(nearbyCs, EQUALLY_NEAR_M),
    count: inRadius.filter((boring) => !boring.assumed).length,
    isVolcanic: inRadius.some((boring) => boring.volcanic),
    landform: index.landforms[landformPart?.number],
    historyHtml: index.histories[block.history[cell]],
    shelter: nearestOf(shelters, 0),
    meshKey: block.meshes[meshCorner],
  };
}

/** Return a cell's position in its block, counted row by row from the south-west. */
function positionInBlock({ cellsASide }, row, column) {
  return (row % cellsASide) * cellsASide + (column % cellsASide);
}

/** Return the points within a range of a position, each with its `distanceM`. */
function within(points, position, rangeM) {
  const measured = points.map((point) => ({ ...point, distanceM: distanceM(position, point) }));
  return measured.filter((point) => point.distanceM <= rangeM);
}

/** Return the nearest point, if any. Of several equally near it is the first; borings are listed worst first. */
function nearestOf(points, toleranceM) {
  const shortestM = Math.min(...points.map((point) => point.distanceM));
  return points.find((point) => point.distanceM <= shortestM + toleranceM);
}
