/** @file The files that have been chosen for an upload, with their paths inside any chosen folders. */

const NAMES_IN_SUMMARY = 5;
/** A path's extension, or its end if it has none. */
const EXTENSION = /(\.[^./]*)?$/;

export class FileSelection {
  filesByPath = new Map();

  /** The number of files. */
  get count() {
    return this.filesByPath.size;
  }

  /** The size of all files together. */
  get totalBytes() {
    let total = 0;
    for (const file of this.filesByPath.values()) {
      total += file.size;
    }
    return total;
  }

  /** Return the names of the first few files and folders at the top, as one line. */
  summary() {
    const topNames = new Set();
    for (const path of this.filesByPath.keys()) {
      topNames.add(path.split("/")[0]);
    }
    const shownNames = [...topNames].slice(0, NAMES_IN_SUMMARY);
    if (topNames.size > NAMES_IN_SUMMARY) {
      shownNames.push("…");
    }
    return shownNames.join(", ");
  }

  /** Add a file. Another file of the same path, picked from another folder, is kept too, as "name (2).xml". */
  add(path, file) {
    let freePath = path;
    let copyNumber = 2;
    while (this.filesByPath.has(freePath) && !isSameFile(this.filesByPath.get(freePath), file)) {
      freePath = path.replace(EXTENSION, ` (${copyNumber})$1`);
      copyNumber += 1;
    }
    this.filesByPath.set(freePath, file);
  }

  /** Add the files and folders of a drop. The promise is rejected if any of them cannot be read. */
  async addDropped(dataTransfer) {
    // The items can be read only until the first `await`.
    const items = [...dataTransfer.items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
    for (const { entry, file } of items) {
      if (entry) {
        await this.addEntry(entry);
      } else if (file) {
        this.add(file.name, file);
      }
    }
  }

  /** Add a dropped file, or everything in a dropped folder. */
  async addEntry(entry) {
    if (entry.isFile) {
      const path = entry.fullPath.slice(1); // It begins with a slash.
      this.add(path, await readFile(entry));
      return;
    }
    // A folder is listed a hundred entries at a time.
    const reader = entry.createReader();
    let children = await readNextEntries(reader);
    while (children.length > 0) {
      for (const child of children) {
        await this.addEntry(child);
      }
      children = await readNextEntries(reader);
    }
  }

  /** Forget all files. */
  clear() {
    this.filesByPath.clear();
  }
}

/** Return whether two files of one name are, as far as can be told without reading them, the same. */
function isSameFile(a, b) {
  return a.size === b.size && a.lastModified === b.lastModified;
}

/** Promise the File of a dropped entry. */
function readFile(entry) {
  return new Promise((resolve, reject) => entry.file(resolve, reject));
}

/** Promise the next entries of a folder, and an empty array at its end. */
function readNextEntries(reader) {
  return new Promise((resolve, reject) => reader.readEntries(resolve, reject));
}
