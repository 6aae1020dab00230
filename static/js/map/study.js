/** @file Today's boreholes on a staff map: their ranks under a scenario, or how two scenarios differ. */

import { watchBaseMap } from "./base-map.js";
import { map, settings, showLoadError } from "./frame.js";
import { fetchedPointsLayer } from "./points.js";

/** Add the boreholes for the scenarios that evaluation/_study_map.html names, and return their layer. */
export function addStudyPoints() {
  // The engineering pages' frame.js sets this attribute, if there is an edition whose outlines can stand in.
  if (settings.tiles) {
    watchBaseMap();
  }
  const query = new URLSearchParams({ scenario: settings.scenario });
  if (settings.against) {
    query.set("against", settings.against);
  }
  const layer = fetchedPointsLayer(({ z, x, y }) => `${settings.points}/${z}/${x}/${y}.json?${query}`);
  return layer.on("tileerror", showLoadError).addTo(map);
}
