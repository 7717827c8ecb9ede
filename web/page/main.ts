import { App } from "./app.js";
import { find, messageOf } from "./dom.js";
import { compile } from "./engine.js";

const loading = find("#loading", HTMLElement);
loading.textContent = "Loading…";
try {
  await new App(await compile()).start();
  loading.remove();
} catch (error) {
  loading.className = "error";
  loading.textContent = `dmap could not start. It needs a browser from 2023 or later. ${messageOf(error)}`;
}
