/* The upload form: dropped files and folders, sent with their paths and a progress bar. */
"use strict";

(() => {
  const form = document.getElementById("upload");
  if (!form) return;
  const element = (id) => document.getElementById(id);
  const button = form.querySelector("button");
  const chosen = new Map(); // path → File

  function showError(message) {
    element("upload-error").textContent = message;
    element("upload-error").hidden = !message;
  }

  function add(path, file) {
    // Two files of one name, picked from different folders, are both kept.
    const same = (other) => other.size === file.size && other.lastModified === file.lastModified;
    let free = path;
    for (let copy = 2; chosen.has(free) && !same(chosen.get(free)); copy += 1) {
      free = path.replace(/(\.[^./]*)?$/, ` (${copy})$1`);
    }
    chosen.set(free, file);
  }

  function refresh() {
    const tops = [...new Set([...chosen.keys()].map((path) => path.split("/")[0]))];
    const names = tops.slice(0, 5).join(", ") + (tops.length > 5 ? ", …" : "");
    element("chosen").textContent = chosen.size ? `${form.dataset.chosen} ${chosen.size} (${names})` : "";
    button.disabled = !chosen.size;
    element("sending").hidden = true;
  }

  async function addEntry(entry) {
    if (entry.isFile) {
      add(entry.fullPath.slice(1), await new Promise((resolve, reject) => entry.file(resolve, reject)));
      return;
    }
    const reader = entry.createReader();
    // A folder is listed a hundred entries at a time.
    for (let batch; (batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject))).length; ) {
      for (const child of batch) await addEntry(child);
    }
  }

  for (const input of form.querySelectorAll("input[type=file]")) {
    input.addEventListener("change", () => {
      for (const file of input.files) add(file.webkitRelativePath || file.name, file);
      input.value = "";
      refresh();
    });
  }

  // On the whole page, since a browser opens a file that misses the form.
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    form.classList.add("over");
  });
  document.addEventListener("dragleave", () => form.classList.remove("over"));
  document.addEventListener("drop", async (event) => {
    event.preventDefault();
    form.classList.remove("over");
    const dropped = [...event.dataTransfer.items].map((item) => [item.webkitGetAsEntry(), item.getAsFile()]);
    button.disabled = true;
    try {
      for (const [entry, file] of dropped) {
        if (entry) await addEntry(entry);
        else if (file) add(file.name, file);
      }
    } catch {
      fail(form.dataset.failed); // half a folder must not pass for the whole
    }
    refresh();
  });

  function fail(message) {
    showError(message);
    chosen.clear();
    refresh();
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if ([...chosen.values()].reduce((sum, file) => sum + file.size, 0) > Number(form.dataset.maxBytes)) {
      fail(form.dataset.tooLarge);
      return;
    }
    const body = new FormData();
    body.append("paths", JSON.stringify([...chosen.keys()]));
    body.append("restricted", form.elements.restricted.checked);
    for (const file of chosen.values()) body.append("files", file);

    const request = new XMLHttpRequest(); // fetch cannot tell how much has been sent
    request.open("POST", location.pathname);
    request.responseType = "json";
    request.setRequestHeader("Accept", "application/json");
    request.setRequestHeader("X-CSRFToken", form.elements.csrfmiddlewaretoken.value);
    request.upload.onprogress = ({ loaded, total }) => { element("sent").value = loaded / total; };
    request.onloadend = () => {
      if (request.response?.location) location.assign(request.response.location);
      else fail(request.response?.error ?? form.dataset.failed);
    };
    showError("");
    button.disabled = true;
    element("sending").hidden = false;
    request.send(body);
  });

  refresh();
})();
