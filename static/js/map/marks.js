/** @file Drawing the symbols of maps/drawing/styles.py on a canvas. */

import { look, map } from "./frame.js";

/** The lengths of a broken outline's dashes and gaps, as shares of the mark's radius. */
const DASHES = [0.5, 0.35];
/** From afar a mark is small, so that the zones show between the marks. */
const SMALLEST_RADIUS_PX = { narrowMap: 3, wideMap: 4 };
const WIDE_MAP_FROM_PX = 600;
const LARGEST_RADIUS_PX = 9;

const pathsByText = new Map();

/** Return the radius of a borehole's mark in pixels. It grows until zoom 17. */
export function markRadius(zoom) {
  const smallest = map.getSize().x < WIDE_MAP_FROM_PX ? SMALLEST_RADIUS_PX.narrowMap : SMALLEST_RADIUS_PX.wideMap;
  return Math.min(Math.max(1.5 * (zoom - 11), smallest), LARGEST_RADIUS_PX);
}

/** Return the name of a borehole's symbol, as `symbol_name` in maps/drawing/look.py does. */
export function symbolName({ rank, basis, waterAssumed, doubted }) {
  if (!rank) {
    return "none";
  }
  const isSignOfChange = rank !== "A" && rank !== "C" && !rank.startsWith("B");
  if (isSignOfChange) {
    return rank;
  }
  const words = [rank, basis];
  if (waterAssumed) {
    words.push("assumed");
  }
  if (doubted && rank === "A") {
    words.push("doubted");
  }
  return words.join("-");
}

/** Draw the symbol of this name around a pixel. */
export function drawMark(context, pixel, radius, name) {
  const scale = radius / look.symbolRadius;
  context.save();
  context.translate(pixel.x, pixel.y);
  context.scale(scale, scale);
  context.lineJoin = "round";
  for (const part of look.symbols[name]) {
    context.fillStyle = part.fill;
    if (part.text) {
      drawText(context, part);
    } else {
      drawShape(context, part);
    }
  }
  context.restore();
}

/** Write the character in the middle of a symbol. */
function drawText(context, { text, baseline, size }) {
  context.font = `700 ${size}px sans-serif`;
  context.textAlign = "center";
  context.fillText(text, 0, baseline);
}

/** Fill and stroke one of a symbol's polygons. */
function drawShape(context, { path, stroke, width, dashed }) {
  if (!pathsByText.has(path)) {
    pathsByText.set(path, new Path2D(path));
  }
  context.strokeStyle = stroke;
  context.lineWidth = width;
  context.setLineDash(dashed ? DASHES.map((share) => share * look.symbolRadius) : []);
  context.fill(pathsByText.get(path));
  context.stroke(pathsByText.get(path));
}
