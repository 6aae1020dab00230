/**
 * @file Starts a page of the static export that was opened as a file, and says what to do instead.
 *
 * Browsers load no module from a file:// address, which would leave a base map without its zones. So the export
 * also writes each entry module, with all its imports, as one classic script (see maps/static_site/pages.py).
 * This file is a classic script too, and must come before the module in the page.
 */

if (location.protocol === "file:") {
  // No answer can be fetched from a file either, and reloading the page would not help.
  const notice = document.getElementById("opened-as-file");
  notice.hidden = false;
  document.getElementById("answer").dataset.failed = notice.firstChild.textContent.trim();
}

for (const entry of document.querySelectorAll("script[type=module]")) {
  entry.addEventListener("error", () => {
    const fallback = document.createElement("script");
    fallback.src = entry.src.replace(/\.js$/, ".inlined.js");
    document.head.append(fallback);
  });
}
