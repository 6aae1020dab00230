/** @file Finding a typed address among the towns. It must agree with maps/city/addresses.py. */

const KANJI_DIGITS = "〇一二三四五六七八九";
const HIRAGANA_TO_KATAKANA = 0x60;
/** Each variant character is replaced by the standard one at the same index. */
const VARIANT_CHARACTERS = "ヶヵガ之乃ッニ﨑髙澤嶋邊邉";
const STANDARD_CHARACTERS = "ケケケノノツ二崎高沢島辺辺";

const COUNTRY_AND_POSTCODE = /^(?:日本国?[、,\s]+)?\s*(?:〒?\s*\d{3}[-−‐ー]?\d{4})?/;
/** A digit and whatever ends its number: 丁目, 番地, any kind of dash, or the end of the address. */
const END_OF_NUMBER = /(\d)(?:(?:丁目|番地|番(?!町)|号|ノ(?=\d)|[-−‐‑–—―ー・])+|$)/g;
const PREFECTURE = /^(?:東京都|北海道|京都府|大阪府|.{2,3}県)/;
const WARD = /^.{1,4}?区/;
/** What may follow a town's name in its own address: nothing, a number, or a 字. */
const AFTER_TOWN = /^($|\d+-|字)/;

/**
 * Return the `towns` that an address may mean. `isCertain` says that the one town is the address's own, and not
 * only like it. `directory` is the export's towns.json.
 */
export function findTowns(address, directory) {
  const localKeys = stripMunicipality(addressKey(address), directory);
  const namedTowns = directory.towns.filter((town) => town.key);
  const exact = exactMatches(namedTowns, localKeys, address.includes("丁目"));
  const matches = exact.length > 0 ? exact : similarMatches(namedTowns, localKeys);
  matches.sort(byKey);
  return { towns: matches.slice(0, directory.mostCandidates), isCertain: exact.length === 1 };
}

/** Return the form in which addresses are compared: both 大手三丁目１０番１号 and 大手 3-10-1 give 大手3-10-1-. */
function addressKey(address) {
  return address
    .normalize("NFKC")
    .replace(COUNTRY_AND_POSTCODE, "")
    .replace(/(\d)\s+(?=\d)/g, "$1-")
    .replace(/\s|大字/g, "")
    .replace(/[ぁ-ゖ]/g, toKatakana)
    .replace(/./gu, toStandardCharacter)
    .replace(/[〇一二三四五六七八九十]+/g, toArabicNumber)
    .replace(END_OF_NUMBER, "$1-");
}

/** Return the katakana for one hiragana. */
function toKatakana(hiragana) {
  return String.fromCharCode(hiragana.charCodeAt(0) + HIRAGANA_TO_KATAKANA);
}

/** Return the standard form of a character that is written in several ways, and any other as it is. */
function toStandardCharacter(character) {
  const index = VARIANT_CHARACTERS.indexOf(character);
  return index < 0 ? character : STANDARD_CHARACTERS[index];
}

/** Return a kanji number in Arabic digits: both 二十三 and 二三 give "23". */
function toArabicNumber(kanji) {
  let digits = kanji;
  const tenIndex = kanji.lastIndexOf("十");
  if (tenIndex >= 0) {
    const tens = kanji.slice(0, tenIndex) || "一";
    const ones = kanji.slice(tenIndex + 1) || "〇";
    digits = tens + ones;
  }
  return [...digits].map(digitValue).join("");
}

/** Return the value of one kanji digit, or of 十. */
function digitValue(kanji) {
  return kanji === "十" ? 10 : KANJI_DIGITS.indexOf(kanji);
}

/** Return what is left of a key after its prefecture, after this city, and after a ward. Another city stays in. */
function stripMunicipality(key, directory) {
  const afterPrefecture = key.replace(PREFECTURE, "");
  const afterCity = afterPrefecture.replace(new RegExp(`^${directory.municipality}`), "");
  const localKeys = [afterPrefecture, afterCity];

  const isInAnotherCity = directory.named && afterPrefecture !== key && afterCity === afterPrefecture;
  if (!isInAnotherCity) {
    localKeys.push(afterCity.replace(WARD, ""));
  }
  return localKeys.filter((localKey) => localKey !== "");
}

/** Return the towns that some spelling of the address lies in. 大町2-3 may be in 大町 or in 大町二丁目. */
function exactMatches(towns, localKeys, saysChome) {
  const spellings = localKeys.flatMap(withAndWithoutMachi);
  return towns.filter((town) => spellings.some((spelling) => liesInTown(spelling, town.key, saysChome)));
}

/** Return a key as it is, without 町 before its number, and with it, since people add and drop that character. */
function withAndWithoutMachi(key) {
  return [key, key.replace(/(.)町(?=\d)/, "$1"), key.replace(/([^\d町])(?=\d)/, "$1町")];
}

/** Return whether an address's key is a town's key, followed by nothing but a place within that town. */
function liesInTown(key, townKey, saysChome) {
  if (!key.startsWith(townKey)) {
    return false;
  }
  const rest = key.slice(townKey.length);
  if (!AFTER_TOWN.test(rest)) {
    return false;
  }
  // An address that spells out its 丁目 does not lie in a town that has none.
  return townKey.endsWith("-") || rest === "" || !saysChome;
}

/** Return the towns whose name holds the typed one, or begins it. */
function similarMatches(towns, localKeys) {
  const names = localKeys.map(bareTownName).filter((name) => name !== "");
  return towns.filter((town) => {
    const holdsTypedName = names.some((name) => town.key.includes(name));
    return holdsTypedName || localKeys.some((key) => key.startsWith(town.key));
  });
}

/** Return a key without its closing numbers and 町. */
function bareTownName(key) {
  return key.replace(/[\d-]+$/, "").replace(/(..)町$/, "$1");
}

/** Order towns by the character codes of their keys, as the server does, and not by a locale. */
function byKey(a, b) {
  if (a.key === b.key) {
    return 0;
  }
  return a.key < b.key ? -1 : 1;
}
