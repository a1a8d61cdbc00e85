import { Console } from "node:console";
import { attach } from "neovim/lib/attach/attach.js";
import { log } from "../library/index.ts";
import { resolveSettings } from "../model/settings.ts";
import { tableOf } from "../model/table.ts";
import type { Message } from "./protocol.ts";
import { Server } from "./server.ts";

/** Tells lua/rust-docs/host.lua that the last line of stderr is a whole message. Node's own failures exit with 1. */
const EXPLAINED_STATUS = 70;

/** The shim shows the last line of stderr as the reason. */
function die(error: unknown): never {
  process.stderr.write(`${log.uncaught(error).replace(/\s+/g, " ")}\n`);
  process.exit(EXPLAINED_STATUS);
}

/** The package's types say that each call returns winston's logger, but it never uses the result. */
const ignore = () => undefined as never;
/** Without a logger of ours, the `neovim` package takes over `console` and may write to $NVIM_NODE_LOG_FILE. */
const SILENT_LOGGER = { level: "error", info: ignore, warn: ignore, error: ignore, debug: ignore };

/** Serves the Neovim on stdin and stdout. The first argument is the settings from `setup()`, as JSON. */
export function runHost(): void {
  // One stray write to stdout would end the channel.
  globalThis.console = new Console(process.stderr);
  // Node raises an unhandled rejection as this event too.
  process.on("uncaughtException", die);
  const settings = resolveSettings(tableOf(JSON.parse(process.argv[2] ?? "{}")), process.env);
  log.start(settings, "host");
  const nvim = attach({ reader: process.stdin, writer: process.stdout, options: { logger: SILENT_LOGGER } });
  // As JSON, since Lua decodes one long string much faster than Neovim converts a deep table.
  const send = (message: Message) =>
    nvim.notify("nvim_exec_lua", ["require('rust-docs.host').receive(...)", [Buffer.from(JSON.stringify(message))]]);
  const server = new Server(settings, send);
  nvim.on("notification", (name: string, [id, method, params]: [number, string, unknown]) => {
    if (name === "request") void server.request(id, method, params);
    else if (name === "cancel") server.cancel(id);
  });
  const leave = () => {
    server.library.cancelAll();
    process.exit(0);
  };
  process.stdin.on("end", leave).on("error", leave);
  process.stdout.on("error", leave);
  process.on("SIGTERM", leave).on("SIGHUP", leave);
}
