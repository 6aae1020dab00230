/** @file The upload form: it takes dropped files and folders, and sends them with their paths and a progress bar. */

import { FileSelection } from "../file-selection.js";

const form = document.getElementById("upload"); // It is null for staff who may not upload.
const submitButton = form?.querySelector("button");
const selection = new FileSelection();

/** Show an error above the form, or hide it if the message is empty. */
function showError(message) {
  const notice = document.getElementById("upload-error");
  notice.textContent = message;
  notice.hidden = !message;
}

/** Show what has been chosen, with the form ready to send it. */
function showSelection() {
  let summary = "";
  if (selection.count > 0) {
    summary = `${form.dataset.chosen} ${selection.count} (${selection.summary()})`;
  }
  document.getElementById("chosen").textContent = summary;
  document.getElementById("sending").hidden = true;
  submitButton.disabled = selection.count === 0;
}

/** Show an error, and start again with no files. */
function fail(message) {
  showError(message);
  selection.clear();
  showSelection();
}

/** Add the files of a file input, and empty it so that it can be used again. */
function takeFiles(input) {
  for (const file of input.files) {
    selection.add(file.webkitRelativePath || file.name, file);
  }
  input.value = "";
  showSelection();
}

/** Allow a drop, and light up the form. */
function onDragOver(event) {
  event.preventDefault();
  form.classList.add("over");
}

/** Add the dropped files and folders. */
async function onDrop(event) {
  event.preventDefault();
  form.classList.remove("over");
  submitButton.disabled = true;
  try {
    await selection.addDropped(event.dataTransfer);
  } catch {
    fail(form.dataset.failed); // Half a folder must not pass for the whole.
  }
  showSelection();
}

/** Send the files, unless they are more than the server takes. */
function onSubmit(event) {
  event.preventDefault();
  if (selection.totalBytes > Number(form.dataset.maxBytes)) {
    fail(form.dataset.tooLarge);
    return;
  }
  showError("");
  submitButton.disabled = true;
  document.getElementById("sending").hidden = false;
  send(requestBody());
}

/** Return the form data. The paths go in a field of their own, in the order of the files. */
function requestBody() {
  const body = new FormData();
  body.append("paths", JSON.stringify([...selection.filesByPath.keys()]));
  body.append("restricted", form.elements.restricted.checked);
  for (const file of selection.filesByPath.values()) {
    body.append("files", file);
  }
  return body;
}

/** Post the form data with a progress bar, and go on to the upload's page. */
function send(body) {
  const request = new XMLHttpRequest(); // `fetch` cannot tell how much has been sent.
  request.open("POST", location.pathname);
  request.responseType = "json";
  request.setRequestHeader("Accept", "application/json");
  request.setRequestHeader("X-CSRFToken", form.elements.csrfmiddlewaretoken.value);
  request.upload.addEventListener("progress", ({ loaded, total }) => {
    document.getElementById("sent").value = loaded / total;
  });
  request.addEventListener("loadend", () => {
    if (request.response?.location) {
      location.assign(request.response.location);
    } else {
      fail(request.response?.error ?? form.dataset.failed);
    }
  });
  request.send(body);
}

if (form) {
  for (const input of form.querySelectorAll("input[type=file]")) {
    input.addEventListener("change", () => takeFiles(input));
    takeFiles(input); // On a slow network, files can be chosen before this script has arrived.
  }
  // Drops are taken on the whole page, since a browser opens a file that misses the form.
  document.addEventListener("dragover", onDragOver);
  document.addEventListener("dragleave", () => form.classList.remove("over"));
  document.addEventListener("drop", onDrop);
  form.addEventListener("submit", onSubmit);
}
