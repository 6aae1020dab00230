/* The static site's answers. It follows maps/city/addresses.py, maps/residents/lookup.py and maps/residents/answers.py. */
"use strict";

(() => {
  const folder = document.getElementById("answer").dataset.answers;
  async function fetched(name) {
    const response = await fetch(`${folder}/${name}.json`);
    if (!response.ok) throw new Error(response.statusText);
    return response.json();
  }
  let index = null;
  const filled = (piece, values) => piece.replace(/<!--([a-z]+)-->/g, (slot, name) => values[name] ?? "");

  const DIGITS = "〇一二三四五六七八九";
  const ALIKE = ["ヶヵガ之乃ッニ﨑髙澤嶋邊邉", "ケケケノノツ二崎高沢島辺辺"];
  function number(kanji) {
    const ten = kanji.lastIndexOf("十");
    const digits = ten < 0 ? kanji : (kanji.slice(0, ten) || "一") + (kanji.slice(ten + 1) || "〇");
    return [...digits].map((each) => (DIGITS.includes(each) ? DIGITS.indexOf(each) : 10)).join("");
  }
  const keyOf = (address) =>
    address
      .normalize("NFKC")
      .replace(/^(?:日本国?[、,\s]+)?\s*(?:〒?\s*\d{3}[-−‐ー]?\d{4})?/, "")
      .replace(/(\d)\s+(?=\d)/g, "$1-")
      .replace(/\s|大字/g, "")
      .replace(/[ぁ-ゖ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) + 0x60))
      .replace(/./gu, (each) => ALIKE[1][ALIKE[0].indexOf(each)] ?? each)
      .replace(/[〇一二三四五六七八九十]+/g, number)
      .replace(/(\d)(?:(?:丁目|番地|番(?!町)|号|ノ(?=\d)|[-−‐‑–—―ー・])+|$)/g, "$1-");

  function find(address, { towns, municipality, named, mostCandidates }) {
    const whole = keyOf(address);
    const local = whole.replace(/^(?:東京都|北海道|京都府|大阪府|.{2,3}県)/, "");
    const within = local.replace(new RegExp(`^${municipality}`), "");
    const elsewhere = local !== whole && within === local && named;
    const starts = [local, within, elsewhere ? "" : within.replace(/^.{1,4}?区/, "")].filter(Boolean);
    const readings = starts.flatMap((start) => [start, start.replace(/(.)町(?=\d)/, "$1"), start.replace(/([^\d町])(?=\d)/, "$1町")]);
    const fits = (key, rest) => /^($|\d+-|字)/.test(rest) && (key.endsWith("-") || !rest || !address.includes("丁目"));
    const meant = towns.filter(({ key }) => key && readings.some((each) => each.startsWith(key) && fits(key, each.slice(key.length))));
    const names = starts.map((each) => each.replace(/[\d-]+$/, "").replace(/(..)町$/, "$1")).filter(Boolean);
    const like = towns.filter(({ key }) => key && (names.some((name) => key.includes(name)) || starts.some((each) => each.startsWith(key))));
    const found = (meant.length ? meant : like).sort((a, b) => (a.key > b.key) - (a.key < b.key));
    return [found.slice(0, mostCandidates), meant.length === 1];
  }

  function candidates(found, { choose, notFound }) {
    if (!found.length) return notFound;
    const holder = document.createElement("div");
    holder.innerHTML = choose;
    const list = holder.querySelector("ul");
    list.replaceChildren();
    for (const { name, town } of found) {
      const link = list.appendChild(document.createElement("li")).appendChild(document.createElement("a"));
      Object.assign(link, { href: `?${new URLSearchParams({ q: name, town })}`, textContent: name });
    }
    return holder.innerHTML;
  }

  /* By the even-odd rule, over all the rings of an area. */
  function holds(rings, lon, lat) {
    let inside = false;
    for (const ring of rings) {
      for (let i = 1; i < ring.length; i++) {
        const [[x1, y1], [x2, y2]] = [ring[i - 1], ring[i]];
        if (y1 > lat !== y2 > lat && lon < x1 + ((lat - y1) / (y2 - y1)) * (x2 - x1)) inside = !inside;
      }
    }
    return inside;
  }

  function distance(lat, lon, point) {
    const radian = Math.PI / 180;
    const east = (point.lon - lon) * Math.cos(((lat + point.lat) / 2) * radian);
    return 6371000 * radian * Math.hypot(point.lat - lat, east);
  }

  const shown = document.querySelector("[data-shown]")?.dataset.shown;
  const byMesh = (tendency, mesh = index.noMesh) => ({ lead: shown === "tendency" ? index.leads[tendency] : mesh[shown], chance: mesh.chance });

  async function answerAt(lat, lon, place = "") {
    const [row, column] = [lat * 2400, lon * 1600].map((cells) => Math.floor(Number(cells.toFixed(6))));
    const name = [row, column].map((cells) => Math.floor(cells / index.cellsASide)).join("-");
    if (!index.squares.includes(name)) return index.bounded ? index.outside : filled(index.frames.none, { place, ...byMesh(0) });
    const square = await fetched(name);
    if (square.city && !holds(square.city, lon, lat)) return index.outside;
    const cell = square.cells[`${row}-${column}`];
    const level = cell?.[0];
    const near = square.points.map((point) => ({ ...point, away: distance(lat, lon, point) })).filter(({ away }) => away <= index.range);
    const least = Math.min(...near.map(({ away }) => away));
    const nearest = near.find(({ away }) => away <= least + 1); // they come with the most severe first
    const landform = square.landforms.find(({ rings }) => holds(rings, lon, lat));
    const count = near.filter(({ assumed }) => !assumed).length;
    const warnings = [nearest?.level > (level ?? "A") && "boring", landform?.tendency <= 2 && level !== "C" && "landform"];
    warnings.push(near.some(({ volcanic }) => volcanic) && "volcanic");
    return filled(index.frames[cell ?? "none"], {
      place,
      ...byMesh(landform?.tendency ?? 0, square.meshes[[row, column].map((cells) => cells - (cells % index.meshSide)).join("-")]),
      sure: filled(index.counts[Number(count > 0)], { count }),
      boring: nearest && filled(nearest.html, { distance: Math.round(nearest.away) }),
      landform: landform?.html,
      warnings: warnings.filter(Boolean).map((kind) => index.warnings[kind]).join(""),
    });
  }

  Answer.load = async (query) => {
    index ??= await fetched("index");
    if (!query.get("q")) {
      const [lat, lon] = ["lat", "lon"].map((name) => Number(query.get(name) || NaN));
      if (!Number.isFinite(lat + lon)) throw new Error("not a position");
      return { html: await answerAt(lat, lon), lat, lon };
    }
    const search = await fetched("towns");
    const chosen = search.towns[query.get("town")];
    const [found, certain] = chosen?.name === query.get("q") ? [[chosen], true] : find(query.get("q"), search);
    if (!certain) return { html: candidates(found, search) };
    const [{ lat, lon, html }] = found;
    return { html: await answerAt(lat, lon, html), lat, lon };
  };
})();
