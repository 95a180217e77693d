// Starts the theme's search worker from its text, since a browser refuses one from a file.
"use strict";

function searchFromDisk({ worker, imported }) {
  if (location.protocol !== "file:") return;
  const parts = [`self.importScripts = () => {\n${imported}\n};\n`, worker];
  const address = URL.createObjectURL(new Blob(parts, { type: "text/javascript" }));
  window.Worker = class extends Worker {
    constructor(script, options) {
      super(String(script).includes("workers/search") ? address : script, options);
    }
  };
}
