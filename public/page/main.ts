import "uplot/dist/uPlot.min.css";
import "./style/page.css";
import { embedded, setUpAddress } from "./address";
import { offerSolve } from "./api";
import { setUpBenchmark } from "./benchmark";
import { setUpCurves } from "./curves";
import { part } from "./dom";
import { setUpEditor } from "./editor";
import { setUpFiles } from "./files";
import { messageOf } from "./format";
import { setUpLibrary } from "./library";
import { notify } from "./notice";
import { setUpPaper } from "./paper";
import { setUpPointer } from "./pointer";
import { compile, lacking } from "./programs";
import { reload, sendWatch, setUpRuns } from "./runs";
import { setUpSettings } from "./settings";
import { setUpShare } from "./share";
import { setUpSlices } from "./slices";
import { setUpSliders } from "./sliders";
import { ask, startSolver } from "./solver";
import { setUpStage, showFailure } from "./stage";
import * as state from "./state";
import { setUpStory } from "./story";
import { setUpTheme } from "./theme";
import { setUpVerdict } from "./verdict";
import { setUpViews } from "./views";

function keepSolving(module: Promise<WebAssembly.Module>): Promise<void> {
  const run = () => void keepSolving(module).then(() => {
    sendWatch();
    reload();
  });
  return startSolver(module, () => {
    state.status.set(undefined);
    notify("The solver stopped unexpectedly. Your text is safe; tables have to be added again.", { label: "Start it again", run });
  });
}

async function start(): Promise<void> {
  const lack = lacking();
  if (lack) throw new Error(`this browser lacks ${lack}. A current Chrome, Edge, Firefox or Safari has it`);
  const bar = part("download", HTMLProgressElement);
  bar.max = BUILD.sizes.solver + BUILD.sizes.view;
  const progress = (bytes: number) => { bar.value += bytes; };
  // The solver comes first, so that it trains while the larger view is on its way.
  const solver = compile("solver", progress);
  const solving = keepSolving(solver);
  const staged = setUpStage(solver.then(() => compile("view", progress)));
  for (const setUp of [setUpEditor, setUpSliders, setUpSlices, setUpViews, setUpPointer, setUpVerdict, setUpCurves]) setUp();

  await solving;
  setUpRuns();
  const catalog = await ask("catalog", null);
  setUpStory(catalog.lessons);
  await setUpAddress(catalog);
  for (const setUp of [setUpSettings, setUpLibrary, setUpPaper, setUpBenchmark, setUpShare, setUpFiles]) setUp(catalog);
  for (const waiting of document.querySelectorAll("[data-waits]")) waiting.removeAttribute("inert");

  // Without a service worker, as on plain HTTP, the page works but is not kept for use offline.
  void staged.then(() => new Promise((wake) => setTimeout(wake, 1500)))
    .then(() => navigator.serviceWorker.register("offline.js"))
    .catch(() => undefined);
}

document.body.classList.toggle("embedded", embedded);
setUpTheme();
const ready = start();
offerSolve(ready);
ready.catch((error: unknown) => { showFailure(`Alpinn cannot start: ${messageOf(error)}.`); });
