// A Model Context Protocol server on stdio, for coding assistants.

import { AsyncLocalStorage } from "node:async_hooks";
import { statSync } from "node:fs";
import { finished } from "node:stream/promises";
import { type CallToolResult, McpServer, type ServerContext } from "@modelcontextprotocol/server";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import * as v from "valibot";
import { Library, log } from "../library/index.ts";
import { DocsError, messageOf } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import { expandPath, type Settings } from "../model/settings.ts";
import type { Reporter } from "../model/task.ts";
import { oneLine, printable } from "../model/text.ts";
import { VERSION } from "../model/version.ts";
import { partOf } from "./paging.ts";
import { TOOLS, type Tool } from "./tools.ts";

const PROGRESS_INTERVAL_MS = 250;

const COMMON = {
  directory: v.optional(
    v.pipe(v.string(), v.description("A folder of the Cargo project; the server's own by default")),
  ),
  offset: v.optional(
    v.pipe(v.number(), v.integer(), v.minValue(0), v.description("To go on with an answer that was cut")),
  ),
};

interface Call {
  request: ServerContext["mcpReq"];
  notes: Set<string>;
  steps: number;
  reportedAt: number;
}

/** A notice goes to the tool call that caused it. Progress goes to every call, since calls share their downloads. */
class Calls implements Reporter {
  private readonly current = new AsyncLocalStorage<Call>();
  private readonly running = new Set<Call>();

  async run<T>(request: Call["request"], work: (notes: Set<string>) => Promise<T>): Promise<T> {
    const call: Call = { request, notes: new Set(), steps: 0, reportedAt: -Infinity };
    this.running.add(call);
    return this.current.run(call, () => work(call.notes)).finally(() => this.running.delete(call));
  }

  notice(message: string): void {
    this.current.getStore()?.notes.add(oneLine(message));
  }

  progress([line]: string[]): void {
    for (const call of this.running) {
      const progressToken = call.request._meta?.progressToken;
      if (!line || progressToken === undefined || performance.now() < call.reportedAt + PROGRESS_INTERVAL_MS) continue;
      call.reportedAt = performance.now();
      const params = { progressToken, progress: ++call.steps, message: oneLine(line) };
      // The call may have been cancelled meanwhile.
      call.request.notify({ method: "notifications/progress", params }).catch(() => {});
    }
  }
}

function folderOf(directory = "."): string {
  const folder = expandPath(directory);
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return folder;
  throw new DocsError("usage", {
    subject: directory,
    cause: "{subject} is not a folder",
    advice: "name one of the Cargo project",
  });
}

/** Serves until its input closes. */
export async function serveMcp(settings: Settings): Promise<void> {
  const calls = new Calls();
  const library = new Library(settings, calls);
  const answer = (name: string, tool: Tool, input: unknown, { mcpReq: request }: ServerContext) =>
    calls.run(request, async (notes): Promise<CallToolResult> => {
      try {
        const { directory, offset = 0 } = v.parse(v.object(COMMON), input);
        const context = library.at(folderOf(directory), { signal: request.signal });
        const lines = await log.timed(
          () => `tool ${name} ${JSON.stringify(input)}`,
          () => tool.answer(context, input),
        );
        return { content: [{ type: "text", text: printable(partOf(lines, offset, [...notes])) }] };
      } catch (error) {
        const text = printable([messageOf(error), ...notes].join("\n")).slice(0, LIMITS.answerCharacters);
        return { isError: true, content: [{ type: "text", text }] };
      }
    });
  const served = serveStdio(() => {
    const server = new McpServer({ name: "rust-docs", version: VERSION });
    for (const [name, tool] of Object.entries(TOOLS)) {
      const inputSchema = toStandardJsonSchema(v.strictObject({ ...tool.entries, ...COMMON }));
      const config = { description: tool.description, inputSchema, annotations: { readOnlyHint: true } };
      server.registerTool(name, config, (input, call) => answer(name, tool, input, call));
    }
    return server;
  });
  await finished(process.stdin).catch(() => {});
  await Promise.all([served.close(), library.close()]);
}
