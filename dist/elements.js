// Real elements for screen readers and keyboards. src/web_app/description says what they hold.
// A control is invisible until it has the keyboard.

// The scene is read out only once it has stayed the same for this long.
const STEADY_MS = 800;

const byId = (id) => document.getElementById(id);
const inputs = [];
let wantsCanvasControls = false;
let newestScene;
let sceneTimer;

const elementsHost = {
  describe(json) {
    const description = JSON.parse(json);
    if (document.title !== description.title) document.title = description.title;
    setText(byId("heading"), description.heading);
    setParagraphs(byId("lesson"), description.lesson);
    setControls(byId("lesson-controls"), description.lesson_controls);
    setParagraphs(byId("glossary"), description.glossary);
    setSceneWhenSteady(description.scene);
    setParagraphs(byId("readings"), description.readings);
    setControls(byId("scene-controls"), description.scene_controls);
    setText(byId("notice"), description.notice);
  },
  take_input: () => inputs.shift(),
  wants_canvas_controls() {
    const isWanted = wantsCanvasControls;
    wantsCanvasControls = false;
    return isWanted;
  },
};

// A screen reader reads out a text that is written again, even if it is the same.
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function setParagraphs(parent, texts) {
  while (parent.children.length > texts.length) parent.lastChild.remove();
  while (parent.children.length < texts.length) parent.append(document.createElement("p"));
  texts.forEach((text, index) => setText(parent.children[index], text));
}

function setSceneWhenSteady(sentences) {
  if (String(sentences) === String(newestScene)) return;
  newestScene = sentences;
  clearTimeout(sceneTimer);
  sceneTimer = setTimeout(() => setParagraphs(byId("scene"), sentences), STEADY_MS);
}

// A row that stays is never moved or made anew, because it would lose the keyboard.
function setControls(parent, controls) {
  const rows = new Map([...parent.children].map((row) => [row.dataset.id, row]));
  for (const [id, row] of rows) {
    if (controls.some((control) => control.id === id)) continue;
    if (row.contains(document.activeElement) && document.hasFocus()) canvas.focus();
    row.remove();
  }
  controls.forEach((control, index) => {
    const row = rows.get(control.id) ?? parent.insertBefore(newRow(control), parent.children[index] ?? null);
    updateRow(row, control);
  });
}

function newRow({ id, kind, label, options }) {
  const row = byId(`${kind}-row`).content.firstElementChild.cloneNode(true);
  const field = row.querySelector("button, input, select");
  row.dataset.id = id;
  if (kind !== "button") field.setAttribute("aria-label", label);
  if (kind === "list") field.append(...options.map((option, index) => new Option(option, index)));
  field.addEventListener(kind === "button" ? "click" : "input", () => {
    inputs.push(JSON.stringify({ id, value: Number(field.value) }));
    wake();
  });
  return row;
}

function updateRow(row, control) {
  const field = row.querySelector("button, input, select");
  if (control.kind === "button") {
    setText(field, control.label);
  } else if (control.kind === "list") {
    setText(row.querySelector("span"), control.label);
    if (field.selectedIndex !== control.chosen) field.selectedIndex = control.chosen;
  } else {
    setText(row.querySelector("span"), `${control.label}: ${control.text}`);
    if (control.is_running && field === document.activeElement) return;
    const [min, max] = control.range;
    Object.assign(field, { min, max, step: control.step, value: control.place });
    field.setAttribute("aria-valuetext", control.text);
  }
}

byId("canvas-controls").addEventListener("click", () => {
  wantsCanvasControls = true;
  canvas.focus();
  wake();
});

// A frame stays silent while the user reads the page round it.
function speakIfFocused() {
  const politeness = !isInFrame || document.hasFocus() ? "polite" : "off";
  for (const region of document.querySelectorAll("[aria-live]")) region.setAttribute("aria-live", politeness);
}
addEventListener("focus", speakIfFocused);
addEventListener("blur", speakIfFocused);
speakIfFocused();

// eframe types through a hidden field beside the canvas, and gives it the keyboard when it is needed.
function hideTypingField() {
  const field = canvas.parentElement.querySelector("input");
  field.tabIndex = -1;
  field.setAttribute("aria-label", "The field that is being typed in");
  field.setAttribute("aria-hidden", "true");
  field.addEventListener("focus", () => field.removeAttribute("aria-hidden"));
  field.addEventListener("blur", () => field.setAttribute("aria-hidden", "true"));
}

// The keys that scroll a dialog or a column work from a button too.
byId("elements").addEventListener("keydown", (event) => {
  if (event.target.tagName !== "BUTTON" || !["ArrowUp", "ArrowDown", "PageUp", "PageDown"].includes(event.key)) return;
  event.preventDefault();
  canvas.focus();
  for (const kind of ["keydown", "keyup"]) canvas.dispatchEvent(new KeyboardEvent(kind, event));
  event.target.focus();
});
