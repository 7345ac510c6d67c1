// The controls of efcgen live. All state is the command's, and this page polls it.
import { draw, shown } from "./scope.js";

const pollMilliseconds = 100;
const settleMilliseconds = 700;
const byId = (id) => document.getElementById(id);
const element = (tag, properties, ...children) => {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
};

let design = null;
let tunables = [];
let boxes = [];
let captures = 0;
let running = null;
let isNew = true;
let requests = Promise.resolve();

async function get(name) {
  const response = await fetch(name);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

// In order, so that a slider's last position is the one that stays.
function post(name, body) {
  requests = requests
    .then(() => fetch(name, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) }))
    .then((response) => (response.ok ? "" : response.text()))
    .catch(() => "efcgen live does not answer, so nothing was changed.")
    .then((refusal) => Object.assign(byId("refusal"), { textContent: refusal, hidden: !refusal }));
}

function capture(repeats) {
  if (!byId("scope").reportValidity()) return;
  const trigger = {
    signal: Number(byId("trigger").value),
    level: byId("level").valueAsNumber,
    falls: byId("edge").value === "falls",
    before: byId("before").valueAsNumber / 100,
  };
  const signals = boxes.flatMap((box, index) => (box.checked ? [index] : []));
  post("scope", { signals, every: byId("every").valueAsNumber, trigger: byId("trigger").value === "" ? null : trigger, repeats });
}

function settingsChanged() {
  const trigger = design.signals[byId("trigger").value];
  byId("trigger-settings").hidden = !trigger;
  byId("level-unit").textContent = trigger?.unit ?? "";
  if (running) capture(running.repeats);
}

function tunableRow(port) {
  const limits = { min: port.min, max: port.max, step: port.lsb === 1 && port.type !== "float" ? 1 : "any" };
  const number = element("input", { type: "number", id: `number-${port.name}`, ...limits });
  const slider = element("input", { type: "range", id: `slider-${port.name}`, ariaLabel: port.name, ...limits });
  const label = element(
    "label",
    { htmlFor: number.id, title: `From ${shown(port.min)} to ${shown(port.max)}; the design has ${shown(port.initial)}` },
    port.name,
  );
  const row = element("div", { className: "tunable" }, label, number, element("small", {}, port.unit ?? ""), slider);
  let touched = 0;
  let isTyping = false;
  const send = (value) => {
    [touched, isTyping] = [Date.now(), false];
    if (Number.isFinite(value)) post("tune", { name: port.name, value });
  };
  slider.oninput = () => {
    number.value = shown(slider.valueAsNumber);
    send(Math.min(port.max, Math.max(port.min, slider.valueAsNumber)));
  };
  number.oninput = () => {
    isTyping = true;
  };
  number.onblur = () => {
    isTyping = false;
  };
  number.onchange = () => send(number.valueAsNumber);

  // Once the hand is off it, it shows what the firmware has.
  const show = (value) => {
    if (isTyping || Date.now() - touched < settleMilliseconds) return;
    [slider.value, number.value] = [value, shown(value)];
    const count = port.type === "float" ? 1e-6 * Math.abs(port.initial) : Math.abs(port.lsb);
    row.classList.toggle("changed", Math.abs(value - port.initial) > count);
  };
  return { row, show };
}

async function build(scope) {
  design = await get("design");
  document.title = `${design.design} live`;
  byId("title").textContent = `${design.design} in ${design.format}`;
  tunables = design.tunables.map(tunableRow);
  byId("tunables").replaceChildren(...(tunables.length ? tunables.map((each) => each.row) : ["The design has no [Tunable]."]));
  byId("save-diff").hidden = tunables.length === 0;

  const ofKind = (kind) => design.signals.flatMap((signal, index) => (signal.kind === kind ? [index] : []));
  const chosen = scope?.signals ?? [...ofKind("watch"), ...ofKind("output"), ...ofKind("input")].slice(0, 4);
  boxes = design.signals.map((signal, index) =>
    element("input", { type: "checkbox", id: `signal-${signal.name}`, checked: chosen.includes(index), onchange: settingsChanged }),
  );
  const order = ["input", "output", "watch", "state"].flatMap(ofKind);
  const row = (index) => {
    const { name, kind, unit } = design.signals[index];
    return element("label", {}, boxes[index], name, element("small", {}, unit ? `${kind}, ${unit}` : kind));
  };
  byId("signals").replaceChildren(...order.map(row));
  byId("trigger").replaceChildren(new Option("none", ""), ...order.map((index) => new Option(design.signals[index].name, index)));
  byId("every").value = scope?.every ?? 1;
  if (scope?.trigger) {
    const { signal, level, falls, before } = scope.trigger;
    [byId("trigger").value, byId("level").value, byId("edge").value, byId("before").value] = [
      signal,
      level,
      falls ? "falls" : "rises",
      100 * before,
    ];
  }
  settingsChanged();
}

function showConnection(fault, remark = "") {
  Object.assign(byId("connection"), {
    textContent: fault ? `Not connected. ${fault}` : `Connected. ${remark}`,
    className: fault ? "" : "fine",
  });
  byId("tunables").disabled = Boolean(fault);
  byId("charts").classList.toggle("stale", Boolean(fault));
}

async function refresh() {
  const state = await get("state");
  if (design?.format !== state.format) await build(state.scope);
  const stalled = state.isStalled ? "A change is waiting, but no step runs to commit it. " : "";
  showConnection(state.fault, stalled + (state.damaged ? `Damaged frames that the firmware ignored: ${state.damaged}.` : ""));
  for (const [index, value] of state.tunables.entries()) tunables[index].show(value);

  running = state.scope;
  if (isNew && !state.fault) {
    isNew = false;
    if (!running && state.captures === 0) capture(true);
  }
  byId("run").ariaPressed = running?.repeats === true;
  byId("single").ariaPressed = running?.repeats === false;
  byId("capturing").textContent = running ? `Capturing${running.trigger ? " on the trigger" : ""}.` : "Stopped.";
  if (state.captures !== captures) {
    captures = state.captures;
    byId("summary").textContent = draw(await get("capture"));
    byId("save-log").hidden = false;
  }
}

byId("run").onclick = () => capture(true);
byId("single").onclick = () => capture(false);
byId("stop").onclick = () => post("stop", null);
byId("scope").onchange = settingsChanged;
byId("scope").onsubmit = (event) => event.preventDefault();
byId("filter").oninput = () => {
  for (const row of byId("signals").children) row.hidden = !row.textContent.toLowerCase().includes(byId("filter").value.toLowerCase());
};
byId("all-inputs").onclick = () => {
  for (const [index, box] of boxes.entries()) box.checked ||= design.signals[index].kind === "input";
  settingsChanged();
};

for (;;) {
  await refresh().catch(() => showConnection("efcgen live has ended. Start it again, and open the address that it prints."));
  await new Promise((resolve) => setTimeout(resolve, pollMilliseconds));
}
