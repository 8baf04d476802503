import { button, fill, make, part } from "./dom";

/** Shows a message above the page until it is dismissed or replaced. */
export function notify(message: string, action?: { label: string; run: () => void }): void {
  const notice = part("notice");
  const dismiss = () => { fill(notice); };
  const act = action && button(action.label, () => {
    dismiss();
    action.run();
  });
  fill(notice, make("p", {}, message), act, button("Dismiss", dismiss));
}
