// Tables and problems that are dropped on the page or picked. They go to the worker, and no farther.
import { part } from "./dom";
import { messageOf, sentence } from "./format";
import { notify } from "./notice";
import { open, reload } from "./runs";
import { ask } from "./solver";
import * as state from "./state";
import { ownStory } from "./story";

async function take(files: File[]): Promise<void> {
  const isProblem = (file: File) => file.name.toLowerCase().endsWith(".pde");
  const bytesOf = async (file: File) => new Uint8Array(await file.arrayBuffer());
  const [problem, tables] = [files.find(isProblem), files.filter((file) => !isProblem(file))];
  for (const table of tables) await ask("table", table.name, await bytesOf(table));
  if (problem) {
    open({ text: await ask("decode", null, await bytesOf(problem)) }, { ...ownStory, title: problem.name });
    return;
  }
  for (const { name } of tables) {
    if (!state.text.value.includes(name)) state.text.set(`${state.text.value.trimEnd()}\ndata "${name}"\n`);
  }
  reload();
}

export function setUpFiles(): void {
  const accept = (files?: FileList | null) => {
    if (files?.length) take([...files]).catch((error: unknown) => { notify(sentence(messageOf(error))); });
  };
  const picker = part("picker", HTMLInputElement);
  part("pick").onclick = () => { picker.click(); };
  picker.onchange = () => {
    accept(picker.files);
    picker.value = "";
  };
  const onFiles = (name: "dragover" | "dragleave" | "drop", act?: (event: DragEvent) => void) => {
    addEventListener(name, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", name === "dragover");
      act?.(event);
    });
  };
  onFiles("dragover");
  onFiles("dragleave");
  onFiles("drop", (event) => { accept(event.dataTransfer?.files); });
}
