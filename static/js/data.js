/** @file Reading JSON from the page and from the server. */

/** Return the value that Django's `json_script` filter wrote into the element with this id. */
export function readJsonScript(id) {
  return JSON.parse(document.getElementById(id).textContent);
}

/** Fetch a JSON document. The promise is rejected if the server answers with an error. */
export async function fetchJson(url) {
  const response = await fetch(url);
  if (!response.ok) {
    throw new Error(response.statusText);
  }
  return response.json();
}
