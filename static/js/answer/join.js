/** @file Puts the static export's answer together from its pieces. It must agree with maps/residents/answers.py. */

/** A slot in a piece of HTML, such as `<!--boring-->`. */
const SLOT = /<!--([a-z_]+)-->/g;
/** Tendency runs from 1, the strongest, to 5. A landform of this class or a stronger one is warned of. */
const WEAKEST_WARNED_TENDENCY = 2;

/** Return the complete answer, from the export's `index` and what `lookUp` found, with its pieces fetched. */
export function joinAnswer(index, answer, placeHtml, shownMap) {
  const { zone, landform, mesh, count } = answer;
  const slots = {
    lead: mesh[shownMap],
    chance: mesh.chance,
    warnings: warningsHtml(index, answer),
    sure: fillSlots(count > 0 ? index.counts.some : index.counts.none, { count, radius: zone.radiusM }),
    ...groundSlots(index, answer),
  };
  const topSlots = { place: placeHtml, history: answer.historyHtml };
  const hasOnlyLandform = landform && !zone.level && !slots.lead;
  if (hasOnlyLandform) {
    topSlots.warnings = slots.warnings;
    slots.warnings = "";
  }
  if (shownMap === "tendency" || hasOnlyLandform) {
    const lead = fillSlots(landform?.lead ?? index.noLandformLead, topSlots);
    return fillSlots(zone.html, { ...slots, lead, landform: "" });
  }
  return fillSlots(zone.html, { ...slots, ...topSlots });
}

/** Return a piece of HTML with its slots filled. A slot without a value is left empty. */
function fillSlots(piece, values) {
  return piece.replace(SLOT, (_slot, name) => values[name] ?? "");
}

/** Return the pieces on the landform, the borings and the shelter, by slot. */
function groundSlots(index, answer) {
  const { zone, landform, nearest, nearbyC, shelter } = answer;
  const slots = { landform: landform?.html };
  if (nearest) {
    const remark = index.remarks[remarkKind(index, answer)];
    slots.boring = fillSlots(nearest.html, { distance: Math.round(nearest.distanceM), remark });
    if (nearbyC && zone.level === "C" && nearest.level !== "C") {
      slots.nearby_c = describeC(index.mentionOfC, nearbyC);
    }
  }
  if (shelter) {
    const distance = 10 * Math.round(shelter.distanceM / 10);
    slots.shelter = fillSlots(index.shelter, { shelter_name: shelter.html, distance });
  }
  return slots;
}

/** Return the name of the remark that applies to the nearest boring, if any. An A in doubt already says why. */
function remarkKind(index, { zone, nearest, historyHtml }) {
  const isFar = nearest.distanceM > index.nearM;
  const isAInWorseZone = nearest.level === "A" && !nearest.doubted && ["B", "C"].includes(zone.level);
  if (!isAInWorseZone) {
    return isFar ? "far_away" : undefined;
  }
  if (nearest.assumed) {
    return "a_assumed";
  }
  if (historyHtml && zone.level === "B") {
    return "a_liquefied";
  }
  return isFar ? "a_far_away" : "a_outweighed";
}

/** Return the warnings that the ground may be worse than its level says. */
function warningsHtml(index, { zone, nearest, nearbyC, landform, isVolcanic }) {
  const warnings = [];
  if (zone.level !== "C") {
    if (nearbyC) {
      warnings.push(describeC(index.warningOfC, nearbyC));
    } else if (nearest && nearest.level > (zone.level ?? "A")) {
      warnings.push(index.warnings.boring);
    }
    if (landform && landform.tendency <= WEAKEST_WARNED_TENDENCY) {
      warnings.push(index.warnings.landform);
    }
  }
  if (isVolcanic) {
    warnings.push(index.warnings.volcanic);
  }
  return warnings.join("");
}

/** Return the one of two `pieces` that fits the water level of a boring of rank C, with its distance. */
function describeC(pieces, boring) {
  return fillSlots(boring.assumed ? pieces.assumed : pieces.measured, { distance: Math.round(boring.distanceM) });
}
