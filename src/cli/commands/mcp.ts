import type { Command } from "../command.ts";

export const mcpCommand: Command = {
  flags: [],
  mostOperands: 0,
  async run({ library }) {
    await (await import("../../mcp/server.ts")).serveMcp(library.settings);
    return true;
  },
};
