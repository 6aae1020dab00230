/**
 * @file Starts a page of the static export when the browser refuses its modules.
 *
 * Browsers load no module from a file:// address, which would leave a base map without its zones. So the export
 * also writes each entry module, with all its imports, as one classic script (see maps/static_site/pages.py).
 * This file is a classic script too, and must come before the module in the page.
 */

for (const entry of document.querySelectorAll("script[type=module]")) {
  entry.addEventListener("error", () => {
    const fallback = document.createElement("script");
    fallback.src = entry.src.replace(/\.js$/, ".inlined.js");
    document.head.append(fallback);
  });
}
