// Shows one step of each trace at a time. Without this script, the page lists them all.
"use strict";

class Stepper {
  constructor(trace) {
    this.buttons = [...trace.querySelectorAll("nav button")];
    this.panels = [...trace.querySelectorAll("article")];
    this.list = trace.querySelector(".steps");
    this.last = this.panels.length - 1;
    this.loopStart = trace.dataset.loopStart === "" ? null : Number(trace.dataset.loopStart);
    this.buttons.forEach((button, index) => button.addEventListener("click", () => this.go(index)));
    trace.classList.add("stepping");
  }

  show(index) {
    this.index = Math.max(0, Math.min(this.last, index));
    this.panels.forEach((panel, each) => (panel.hidden = each !== this.index));
    this.buttons.forEach((button, each) => (button.ariaCurrent = each === this.index ? "step" : null));
    const button = this.buttons[this.index].getBoundingClientRect();
    const list = this.list.getBoundingClientRect();
    this.list.scrollTop += Math.min(0, button.top - list.top) + Math.max(0, button.bottom - list.bottom);
  }

  go(index) {
    this.show(index);
    active = this;
    if (this.list.contains(document.activeElement)) this.buttons[this.index].focus();
  }

  // The last panel of a lasso is its loop's first state again, so the next is the loop's second.
  forward() {
    const wraps = this.index === this.last && this.loopStart !== null;
    this.go(wraps ? this.loopStart + 1 : this.index + 1);
  }
}

const KEYS = {
  ArrowRight: (stepper) => stepper.forward(),
  ArrowLeft: (stepper) => stepper.go(stepper.index - 1),
  Home: (stepper) => stepper.go(0),
  End: (stepper) => stepper.go(stepper.last),
};
KEYS.j = KEYS.ArrowRight;
KEYS.k = KEYS.ArrowLeft;

const steppers = [...document.querySelectorAll(".trace")].map((trace) => new Stepper(trace));
let active = steppers[0];
// The end of a trace is where it goes wrong.
steppers.forEach((stepper) => stepper.show(stepper.last));

document.addEventListener("keydown", (event) => {
  if (active && Object.hasOwn(KEYS, event.key) && !(event.altKey || event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    KEYS[event.key](active);
  }
});
