// The browser's side of the page. src/platform/browser/host.rs declares `host` for the program.

const canvas = document.querySelector("canvas");
const message = document.getElementById("message");
const USE_THE_DESKTOP = "Try another browser, or the desktop program.";
const MOST_FILE_BYTES = 200e6;
// Safari refuses a page that changes its address more than three times a second.
const BETWEEN_ADDRESSES_MS = 400;

let wake = () => {};
let isUnsaved = false;
let wantsFullscreen = false;
let hasLeftFullscreen = false;
let newLink = location.hash.slice(1) || undefined;
let shownLink;
let addressTimer;
// The files that were last picked or dropped, by name, and the names that are yet to be opened.
const files = new Map();
const newFileNames = [];

function showMessage(text) {
  message.textContent = text;
  message.hidden = false;
}

// A frame, or a browser's settings, may forbid any of these, and the page works without them.
function ifAllowed(attempt) {
  try {
    const outcome = attempt();
    outcome?.catch?.(() => {});
    return outcome;
  } catch {
    return undefined;
  }
}

async function takeFiles(arrivals) {
  if (newFileNames.length === 0) files.clear();
  for (const { file, isFolder } of arrivals) {
    const entry = { isFolder };
    if (file.size > MOST_FILE_BYTES) {
      entry.failure = `a web page opens up to ${MOST_FILE_BYTES / 1e6} MB. On the desktop, run: kascope FILE`;
    } else if (!isFolder) {
      await file.arrayBuffer().then(
        (buffer) => (entry.bytes = new Uint8Array(buffer)),
        (cause) => (entry.failure = cause.message),
      );
    }
    files.set(file.name, entry);
    newFileNames.push(file.name);
    wake();
  }
}

const host = {
  canvas: () => canvas,
  started(wakeTheWindow) {
    wake = wakeTheWindow;
    message.hidden = true;
    // In a frame, taking the keyboard would scroll the page round it.
    if (window.top === window) setTimeout(() => canvas.focus());
  },
  cannot_draw(cause) {
    showMessage(`kascope cannot draw here: it needs WebGL, which this browser lacks or has switched off. ${USE_THE_DESKTOP} (${cause})`);
  },
  fail: (cause) => showMessage(`kascope has stopped: ${cause}. Reload the page to go on.`),
  is_apple: () => /Mac|iPhone|iPad/.test(navigator.userAgent),
  is_hidden: () => document.hidden,
  set_unsaved: (now) => (isUnsaved = now),

  async copy(text) {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      const field = document.body.appendChild(Object.assign(document.createElement("textarea"), { value: text }));
      // The window's own handler would take over the copying.
      field.addEventListener("copy", (event) => event.stopPropagation());
      field.select();
      document.execCommand("copy");
      field.remove();
      canvas.focus();
    }
  },

  set_fullscreen(isOn) {
    if (isOn === wantsFullscreen) return;
    wantsFullscreen = isOn;
    ifAllowed(() => (isOn ? document.documentElement.requestFullscreen() : document.exitFullscreen()));
  },
  has_left_fullscreen() {
    const hasLeft = hasLeftFullscreen;
    hasLeftFullscreen = false;
    return hasLeft;
  },

  page_address: () => location.href.split("#")[0],
  show_link(link) {
    if (link === shownLink) return;
    shownLink = link;
    addressTimer ??= setTimeout(() => {
      addressTimer = undefined;
      ifAllowed(() => history.replaceState(null, "", `${host.page_address()}#${shownLink}`));
    }, BETWEEN_ADDRESSES_MS);
  },
  take_link() {
    const link = newLink;
    newLink = undefined;
    return link;
  },

  pick_file() {
    const picker = Object.assign(document.createElement("input"), { type: "file" });
    picker.onchange = () => takeFiles([...picker.files].map((file) => ({ file, isFolder: false })));
    picker.click();
  },
  take_file_name: () => newFileNames.shift(),
  is_folder: (name) => files.get(name)?.isFolder ?? false,
  file_bytes(name) {
    const entry = files.get(name);
    if (!entry?.bytes) throw entry?.failure ?? "a web page reads only a file that is chosen or dropped";
    return entry.bytes;
  },
  download(name, bytes) {
    const address = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href: address, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(address), 60_000);
  },
  recall: (key) => ifAllowed(() => localStorage.getItem(key)),
  remember: (key, text) => ifAllowed(() => localStorage.setItem(key, text)),
};

addEventListener("hashchange", (event) => {
  newLink = new URL(event.newURL).hash.slice(1);
  shownLink = undefined;
  wake();
});
addEventListener("beforeunload", (event) => {
  if (isUnsaved) event.preventDefault();
});
document.addEventListener("visibilitychange", () => wake());
document.addEventListener("fullscreenchange", () => {
  hasLeftFullscreen = wantsFullscreen && !document.fullscreenElement;
  wake();
});
canvas.addEventListener("webglcontextlost", () => host.fail("the browser has taken away its graphics"));

// These come before the window's own handlers, which would leave a drop without its contents.
for (const kind of ["dragover", "drop"]) {
  const take = (event) => {
    event.preventDefault();
    event.stopPropagation();
    if (kind === "dragover") return;
    const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
    takeFiles(items.map((item) => ({ file: item.getAsFile(), isFolder: item.webkitGetAsEntry()?.isDirectory ?? false })));
  };
  addEventListener(kind, take, { capture: true });
}

// The window's keys, which would otherwise reload the page, open the browser's help or zoom twice.
const keepKey = (event) => {
  const isCommand = event.ctrlKey || event.metaKey;
  const keys = isCommand ? ["+", "=", "-", "0", "l"] : ["F1", "F2", "F5", "F6", "PageUp", "PageDown"];
  if (keys.includes(event.key)) event.preventDefault();
};
addEventListener("keydown", keepKey, { capture: true });

async function start() {
  const textOf = (id) => document.getElementById(id).textContent;
  const letters = atob(textOf("module"));
  const packed = new Uint8Array(letters.length);
  for (let index = 0; index < packed.length; index++) packed[index] = letters.charCodeAt(index);
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  const module = await WebAssembly.compile(await new Response(unpacked).arrayBuffer());
  const script = new Blob([`${textOf("bindings")};\n${textOf("worker")}`], { type: "text/javascript" });
  Object.assign(WorkerHandle, { module, address: URL.createObjectURL(script), wake: () => wake() });
  await wasm_bindgen({ module_or_path: module });
}

start().catch((cause) => {
  showMessage(`kascope cannot start here: it needs WebAssembly with SIMD, as in browsers since 2023. ${USE_THE_DESKTOP} (${cause})`);
});
