// The words and the typeset equations above the editor.
import { fill, make, part } from "./dom";
import type { Formula, Lesson } from "./protocol";
import { open } from "./runs";
import * as state from "./state";

export const ownStory: state.Story = {
  title: "Your problem",
  say: ["Write it as a textbook would: the ranges, the equation, then its conditions. A constant with a range, like a = 1 in [0, 5], becomes a slider."],
};

export function openLesson(lesson: Lesson, step: number): void {
  const shown = lesson.steps[step];
  if (shown) open(shown.scene, { title: shown.title, say: shown.say, lesson: { lesson, step } });
}

export function setUpStory(lessons: Lesson[]): void {
  const [brief, editor] = [part("brief"), part("editor")];
  // What is above the editor keeps its height while the user types, so that the text stays under the hand.
  editor.addEventListener("focusin", () => { brief.style.height ||= `${String(brief.offsetHeight)}px`; });
  const release = () => { if (!editor.contains(document.activeElement)) brief.style.height = ""; };
  editor.addEventListener("focusout", () => setTimeout(release, 300));

  state.story.on((story) => {
    if (!story) return;
    release();
    document.title = `${story.title} · Alpinn`;
    fill(part("title"), story.title);
    fill(part("say"), ...story.say.map((words) => make("p", {}, words)));
    showLesson(story, lessons);
  });
  state.outline.on((outline) => {
    const of = (kind: string) => outline?.formulas.filter((formula) => formula.kind === kind).map(typeset) ?? [];
    fill(part("equations"), ...of("equation"));
    fill(part("conditions"), ...of("condition"));
    fit();
  });
  addEventListener("resize", fit);
  document.fonts.addEventListener("loadingdone", fit);
}

/** Shrinks equations that are too wide for their column, up to a point; past that they scroll. */
function fit(): void {
  const equations = part("equations");
  equations.style.removeProperty("--fit");
  const widest = Math.max(1, ...[...equations.querySelectorAll("math")].map((math) => math.scrollWidth));
  equations.style.setProperty("--fit", String(Math.max(Math.min(0.98 * equations.clientWidth / widest, 1), 0.65)));
}

/** The solver writes the markup, and escapes all that the user typed. As XML it can hold no script that would run. */
function typeset(formula: Formula): HTMLElement {
  const xml = `<div xmlns="http://www.w3.org/1998/Math/MathML">${formula.mathml}</div>`;
  return make("div", {}, ...new DOMParser().parseFromString(xml, "application/xml").documentElement.children);
}

function showLesson({ lesson: place }: state.Story, lessons: Lesson[]): void {
  const [heading, steps] = [part("lesson-heading"), part("lesson-steps")];
  heading.hidden = steps.hidden = !place;
  if (!place) return;
  const { lesson, step } = place;
  const following = lessons[lessons.indexOf(lesson) + 1];
  const last = step === lesson.steps.length - 1;
  const [back, next] = [part("lesson-back", HTMLButtonElement), part("lesson-next")];
  fill(heading, `${lesson.title} · ${String(step + 1)} of ${String(lesson.steps.length)}`);
  back.disabled = step === 0;
  back.onclick = () => { openLesson(lesson, step - 1); };
  fill(next, !last ? "Next" : following ? "Next lesson" : "Browse the examples");
  next.onclick = () => {
    if (!last) openLesson(lesson, step + 1);
    else if (following) openLesson(following, 0);
    else part("open-gallery").click();
  };
}
