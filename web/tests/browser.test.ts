// One process, so that all the tests share one browser.
import "./editing.js";
import "./exploring.js";
import "./report.js";
