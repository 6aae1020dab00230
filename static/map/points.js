/* Ranked boreholes, drawn on canvas tiles. A point is [lat, lon, rank, basis, waterAssumed, ...]. */
"use strict";

const Ekijoka = (() => {
  const style = getComputedStyle(document.documentElement);
  const colourOf = (level) => style.getPropertyValue(`--level-${level ?? "none"}`);
  const radiusAt = (zoom) => Math.min(Math.max(zoom - 7, 6), 11);

  /* The most severe last, so that no milder mark hides it. */
  const bySeverity = (a, b) =>
    (a[2] ?? "").localeCompare(b[2] ?? "") || a[3] - b[3] || a[0] - b[0] || a[1] - b[1];

  function outline(context, radius, basis) {
    context.beginPath();
    if (basis === 10) {
      const corner = radius * 1.3;
      for (const [x, y] of [[0, -corner], [corner, 0], [0, corner], [-corner, 0]]) context.lineTo(x, y);
      context.closePath();
    } else {
      context.arc(0, 0, radius, 0, 2 * Math.PI);
    }
  }

  function hatch(context, radius) {
    context.save();
    context.clip();
    context.beginPath();
    for (let shift = -2 * radius; shift <= 2 * radius; shift += 4.5) {
      context.moveTo(shift - radius, radius);
      context.lineTo(shift + radius, -radius);
    }
    context.strokeStyle = "#fffc";
    context.stroke();
    context.beginPath();
    context.arc(0, 0, radius * 0.66, 0, 2 * Math.PI); // a plain ground for the letter
    context.fill();
    context.restore();
  }

  function drawMark(context, at, radius, [, , rank, basis, waterAssumed], colours) {
    const level = rank?.[0];
    context.save();
    context.translate(at.x, at.y);
    if (level === "=") { // nothing to see here, but that there is a borehole
      outline(context, 2.5, basis);
      context.fillStyle = "#777";
      context.fill();
      return context.restore();
    }
    outline(context, radius + 1.5, basis);
    context.fillStyle = "#fff"; // sets it off from a zone of its own colour
    context.fill();
    outline(context, radius, basis);
    context.fillStyle = colours[level] ??= colourOf(level);
    context.fill();
    if (basis === 10) hatch(context, radius);
    outline(context, radius, basis);
    context.strokeStyle = level ? "#1a1a1a" : "#999";
    context.setLineDash(level && waterAssumed ? [2.5, 2.5] : []);
    context.stroke();
    context.fillStyle = "#000";
    context.font = `700 ${radius * 1.4}px Arial, sans-serif`;
    context.textAlign = "center";
    context.fillText(level ?? "?", 0, radius * 0.5);
    context.restore();
  }

  /* `pointsOf(coords)` gives, or promises, the points in and just around a tile. */
  const Points = L.GridLayer.extend({
    initialize(pointsOf, options) {
      L.setOptions(this, { pane: "markerPane", noWrap: true, updateWhenZooming: false, ...options });
      this.pointsOf = pointsOf;
      this.loaded = new Map();
      this.on("tileunload", ({ tile }) => this.loaded.delete(tile));
    },

    createTile(coords, done) {
      const tile = document.createElement("canvas");
      Promise.resolve(this.pointsOf(coords)).then(
        (points) => {
          if (tile.parentNode) this.draw(tile, coords, points.sort(bySeverity));
          done(null, tile);
        },
        (error) => done(error, tile),
      );
      return tile;
    },

    draw(tile, coords, points) {
      const size = this.getTileSize();
      const scale = Math.max(2, Math.ceil(devicePixelRatio));
      tile.width = tile.height = points.length ? size.x * scale : 1;
      const context = tile.getContext("2d");
      context.scale(scale, scale);
      const colours = {};
      for (const point of points) {
        const at = this._map.project([point[0], point[1]], coords.z).subtract(coords.scaleBy(size));
        drawMark(context, at, radiusAt(coords.z), point, colours);
      }
      this.loaded.set(tile, points);
    },

    /* The mark that is seen at a place, if any. */
    markAt(place) {
      const map = this._map;
      const tapped = map.project(place);
      const reach = radiusAt(map.getZoom()) + 2;
      const under = (point) => map.project([point[0], point[1]]).distanceTo(tapped) <= reach;
      return [...this.loaded.values()].flat().filter(under).sort(bySeverity).at(-1);
    },
  });

  function addControls(map) {
    const { zoomIn, zoomOut } = map.getContainer().dataset;
    L.control.zoom({ zoomInTitle: zoomIn, zoomOutTitle: zoomOut }).addTo(map);
    L.control.scale({ imperial: false }).addTo(map);
    map.attributionControl.setPrefix('<a href="https://leafletjs.com">Leaflet</a>');
  }

  function pointsInPage(all) {
    return new Points(({ x, y, z }) => {
      const corner = (shift) => L.CRS.EPSG3857.pointToLatLng(L.point(x + shift, y + shift).multiplyBy(256), z);
      const around = L.latLngBounds(corner(-0.1), corner(1.1));
      return all.filter(([lat, lon]) => around.contains([lat, lon]));
    });
  }

  function popUp(map, place, lines) {
    const content = document.createElement("div");
    lines.forEach((line, position) => {
      content.appendChild(document.createElement(position ? "div" : "strong")).textContent = line;
    });
    map.openPopup(content, place);
    return content;
  }

  /* What is drawn here tints the base map, whose streets and names stay readable. */
  function tintPane(map) {
    map.createPane("tint");
    return "tint";
  }

  return { Points, addControls, colourOf, pointsInPage, popUp, tintPane };
})();
