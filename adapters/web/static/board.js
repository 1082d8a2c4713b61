// The page shows either the live sections or those of an earlier minute, and always says which.

import { steadily } from "./commands.js";
import { refreshDetails } from "./details.js";
import { fill } from "./morph.js";
import { listen, request } from "./server.js";

const BACK_TO_LIVE_MS = 120000; // A wall must not be left in the past.

const byId = (id) => document.getElementById(id);
const board = byId("board");
const slider = byId("slider");
const sliderLabel = board.querySelector(".rewind output");
const title = document.title;
const hospital = board.querySelector("[data-hospital]").dataset.hospital;
const clock = new Intl.DateTimeFormat("en-GB", { timeStyle: "short", timeZone: board.dataset.zone });

const live = {};
let connection = "opening"; // Or "open", or "lost".
let heardAt = byId("clock").querySelector("time").textContent;
let past = null; // The minute on show, and the names of its sections.
let fetching = false;
let idle;

function parse(html) {
  return new DOMParser().parseFromString(html, "text/html");
}

function show(sections) {
  steadily(() => {
    for (const [name, html] of Object.entries(sections)) fill(byId(name), html);
  });
  const words = [board.querySelector("[data-title]")?.dataset.title, board.querySelector("h1").textContent];
  document.title = `${words.join(" ").trim()} - ${title}`;
}

function showState() {
  board.classList.toggle("live", connection === "open" && !past);
  board.classList.toggle("disconnected", connection === "lost");
  board.classList.toggle("looking-back", Boolean(past));
  byId("lost").hidden = connection !== "lost";
  byId("lost").querySelector("time").textContent = heardAt;
  byId("rewound").hidden = !past;
  if (past) byId("rewound").querySelector("time").textContent = clock.format(past.minute * 60000);
}

function isAtEnd() {
  return slider.value === slider.max;
}

function labelSlider() {
  sliderLabel.textContent = isAtEnd() ? sliderLabel.dataset.now : clock.format(slider.value * 60000);
  slider.setAttribute("aria-valuetext", sliderLabel.textContent);
}

function stretchSlider(face) {
  const { first = 0, last = 0 } = face.querySelector("[data-first]")?.dataset ?? {};
  const stayAtEnd = !slider.max || isAtEnd() || slider.min !== String(first);
  Object.assign(slider, { min: first, max: last, disabled: first === last });
  if (stayAtEnd) goLive();
}

function goLive() {
  clearTimeout(idle);
  slider.value = slider.max;
  labelSlider();
  if (past) show(live);
  past = null;
  showState();
}

// One request at a time, always for the slider's latest place.
async function lookBack() {
  if (fetching) return;
  fetching = true;
  try {
    while (!isAtEnd() && slider.value !== past?.minute) {
      const minute = slider.value;
      const sections = await (await request("past", { query: { minute } })).json();
      if (isAtEnd()) break;
      past = { minute, names: Object.keys(sections) };
      show(sections);
      showState();
    }
  } catch {
    goLive();
  } finally {
    fetching = false;
  }
}

function onSections(sections) {
  // A change of role can call for the other layout.
  if (sections.who && parse(sections.who).querySelector("[data-hospital]").dataset.hospital !== hospital) {
    location.reload();
    return;
  }
  Object.assign(live, sections);
  connection = "open";
  if (sections.clock) {
    const face = parse(sections.clock);
    heardAt = face.querySelector("time").textContent;
    stretchSlider(face);
  }
  show(Object.fromEntries(Object.entries(sections).filter(([name]) => !past?.names.includes(name))));
  showState();
  if (Object.keys(sections).length) refreshDetails();
}

function onLost() {
  connection = "lost";
  showState();
}

slider.addEventListener("input", () => {
  if (isAtEnd()) return goLive();
  clearTimeout(idle);
  idle = setTimeout(goLive, BACK_TO_LIVE_MS);
  labelSlider();
  lookBack();
});
board.querySelector("[data-go-live]").addEventListener("click", goLive);

// A tab that comes back into view is not live until it has heard again.
document.addEventListener("visibilitychange", () => {
  if (connection === "open") connection = "opening";
  showState();
});

for (const section of board.querySelectorAll("[data-section]")) live[section.id] = section.innerHTML;
stretchSlider(byId("clock"));
listen({ onSections, onLost });
