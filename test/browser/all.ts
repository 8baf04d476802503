// The browser tests run in one process, so that they share a browser. `make test-browser` runs them.
import { after } from "node:test";
import { closeAll } from "./harness";
import "./solving";
import "./viewing";
import "./sharing";
import "./files";
import "./keeping";
import "./mishaps";
import "./everyone";

after(closeAll);
