/** @file The map of how today's boreholes differ between two methods or scenarios. */

import { addInsetControls, map, openPopup, settings } from "../map/frame.js";
import { addStudyPoints } from "../map/study.js";

/** Describe a borehole, with a link to its calculation sheet under the second scenario. */
function describeBorehole(point) {
  const link = document.createElement("a");
  link.href = `/staff/boreholes/${point.boreholeId}/sheet/?scenario=${settings.against}`;
  link.textContent = settings.sheet;
  openPopup(point.position, point.lines).append(link);
}

addInsetControls();
const boreholes = addStudyPoints();
map.on("click", ({ latlng }) => {
  const point = boreholes.pointAt(latlng);
  if (point) {
    describeBorehole(point);
  }
});
