/** @file Drawing the mark of one borehole on a canvas. map.css gives the legends the same marks. */

/** In a comparison of two scenarios, this stands in place of the rank where both give the same one. */
const SAME_RANK = "=";
const DOT_RADIUS_PX = 2.5;
const DOUBTED_LETTER_SCALE = 0.8;
const HALO_PX = 1.5;
const HATCH_SPACING_PX = 4.5;
const ASSUMED_WATER_DASHES_PX = [2.5, 2.5];

const rootStyle = getComputedStyle(document.documentElement);

/** Return the colour that the style sheets give to a level, or to any other `--level-` name. */
export function levelColour(level) {
  return rootStyle.getPropertyValue(`--level-${level ?? "none"}`);
}

/** Return the radius of a mark in pixels. It grows from 6 at zoom 13 to 11 at zoom 18. */
export function markRadius(zoom) {
  return Math.min(Math.max(zoom - 7, 6), 11);
}

/**
 * Draw a point's mark around a pixel.
 * `colours` is a cache by level, which is filled here, because reading a style is slow.
 */
export function drawMark(context, pixel, radius, point, colours) {
  const level = point.rank?.[0];
  context.save();
  context.translate(pixel.x, pixel.y);
  if (level === SAME_RANK) {
    // A small dot says only that there is a borehole.
    fillShape(context, DOT_RADIUS_PX, point.basis, "#777");
  } else if (point.doubted) {
    // An A that is in doubt does not get the colour of safe ground.
    drawBody(context, radius, point.basis, "#fff");
    drawOutline(context, radius, point);
    drawLetter(context, radius * DOUBTED_LETTER_SCALE, `${level}?`);
  } else {
    colours[level] ??= levelColour(level);
    drawBody(context, radius, point.basis, colours[level]);
    drawOutline(context, radius, point);
    drawLetter(context, radius, level ?? "?");
  }
  context.restore();
}

/** Fill the mark, on a white halo that sets it off from a zone of the same colour. */
function drawBody(context, radius, basis, colour) {
  fillShape(context, radius + HALO_PX, basis, "#fff");
  fillShape(context, radius, basis, colour);
  if (basis === 10) {
    drawHatching(context, radius);
  }
}

/** Stroke the mark: in grey if it has no rank, and with a broken line if its water level is assumed. */
function drawOutline(context, radius, point) {
  traceShape(context, radius, point.basis);
  context.strokeStyle = point.rank ? "#1a1a1a" : "#999";
  if (point.rank && point.waterAssumed) {
    context.setLineDash(ASSUMED_WATER_DASHES_PX);
  }
  context.stroke();
}

/** Write the level's letter in the middle of the mark. */
function drawLetter(context, radius, letter) {
  context.fillStyle = "#000";
  context.font = `700 ${radius * 1.4}px Arial, sans-serif`;
  context.textAlign = "center";
  context.fillText(letter, 0, radius * 0.5);
}

/** Hatch the current path with white lines, leaving a plain disc for the letter. */
function drawHatching(context, radius) {
  context.save();
  context.clip();
  context.beginPath();
  for (let shift = -2 * radius; shift <= 2 * radius; shift += HATCH_SPACING_PX) {
    context.moveTo(shift - radius, radius);
    context.lineTo(shift + radius, -radius);
  }
  context.strokeStyle = "#fffc";
  context.stroke();

  context.beginPath();
  context.arc(0, 0, radius * 0.66, 0, 2 * Math.PI);
  context.fill();
  context.restore();
}

/** Fill the shape of a basis with a colour. */
function fillShape(context, radius, basis, colour) {
  traceShape(context, radius, basis);
  context.fillStyle = colour;
  context.fill();
}

/** Start a path around the origin: a diamond for a borehole judged to 10 m, and a circle for any other. */
function traceShape(context, radius, basis) {
  context.beginPath();
  if (basis === 10) {
    const corner = radius * 1.3;
    context.lineTo(0, -corner);
    context.lineTo(corner, 0);
    context.lineTo(0, corner);
    context.lineTo(-corner, 0);
    context.closePath();
  } else {
    context.arc(0, 0, radius, 0, 2 * Math.PI);
  }
}
