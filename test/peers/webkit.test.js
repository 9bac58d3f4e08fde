// On a Mac the pane is WebKit. This drives Debian's, by WebDriver, on Microsoft's Office.js and the simulated Excel.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as pause } from "node:timers/promises";
import sirv from "sirv";
import { PUBLISHED_HIRES } from "../support/engine.js";
import { ExcelHost } from "../support/excel/host.js";
import { installExternal, officeFile } from "../support/excel/runtime.js";

const host = new ExcelHost();
const BRIDGE = `(${installExternal})();
  window.excelExecute = (...batch) => fetch("/excel", { method: "POST", body: JSON.stringify(batch) }).then((response) => response.json());`;

/** The built pane, with Office.js and Excel on its own origin. */
function site() {
  const files = sirv("dist/web");
  const page = readFileSync("dist/web/taskpane.html", "utf8").replace(
    /<script src="?https:[^>]*office\.js"?>/,
    '<script src="/bridge.js"></script><script src="/lib/1/hosted/office.js">',
  );
  return createServer(async (request, response) => {
    const send = (type, body) => response.writeHead(200, { "Content-Type": type }).end(body);
    const { url } = request;
    if (url === "/taskpane.html") return send("text/html", page);
    if (url === "/bridge.js") return send("text/javascript", BRIDGE);
    if (url === "/excel")
      return send("application/json", JSON.stringify(host.execute(...JSON.parse(await text(request)))));
    if (url.includes("/hosted/") && existsSync(officeFile(url)))
      return send("text/javascript", readFileSync(officeFile(url)));
    return files(request, response);
  });
}

async function listening(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
}

async function until(attempt) {
  for (let tries = 1; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (tries === 900) throw error;
      await pause(200);
    }
  }
}

let server, driver, origin, command, session;

beforeAll(async () => {
  if (spawnSync("which", ["WebKitWebDriver", "xvfb-run"]).status !== 0)
    throw new Error("WebKit's driver is missing. On Debian: apt-get install webkit2gtk-driver xvfb xauth");
  server = site();
  origin = `http://127.0.0.1:${await listening(server)}`;
  const probe = createServer();
  const port = await listening(probe);
  await once(probe.close(), "close");
  driver = spawn("xvfb-run", ["-a", "WebKitWebDriver", `--port=${port}`], { stdio: "ignore", detached: true });
  command = async (path, body, method = body ? "POST" : "GET") => {
    const { value } = await (
      await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) })
    ).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  await until(() => command("/status"));
  session = `/session/${(await command("/session", { capabilities: {} })).sessionId}`;
});

afterAll(async () => {
  if (session) await command(session, undefined, "DELETE");
  if (driver) process.kill(-driver.pid);
  server?.close().closeAllConnections();
});

const evaluate = (script, ...args) => command(`${session}/execute/sync`, { script, args });
const sees = (words) => until(async () => expect(await evaluate("return document.body.innerText")).toContain(words));
const press = (name) =>
  until(() =>
    evaluate(
      `[...document.querySelectorAll("button:not([role=tab])")]
        .find((button) => button.innerText === arguments[0] && button.getAttribute("aria-disabled") !== "true")
        .click()`,
      name,
    ),
  );

async function solveTheExample(page) {
  await command(`${session}/url`, { url: `${origin}/${page}` });
  await press("Insert the example");
  await press("Plan");
  await sees("128 a year of the long run");
  await sees("Written to");
}

test("in WebKit, the pane solves the example in Excel", async () => {
  await solveTheExample("taskpane.html");
  expect(await evaluate("return navigator.vendor")).toMatch(/Apple/);
  const hires = host.sheet("OFM Hires").values().slice(5, 10);
  expect([hires.map((row) => row[3]), host.unknown]).toEqual([PUBLISHED_HIRES, []]);
});

test("in WebKit, the browser version solves the example into a file", async () => {
  await solveTheExample("index.html");
  expect(await evaluate("return document.body.innerText")).toContain("with changes not yet downloaded");
});
