import type { Command } from "./command.ts";
import { crateCommand } from "./commands/crate.ts";
import { diffCommand } from "./commands/diff.ts";
import { downloadCommand } from "./commands/download.ts";
import { mcpCommand } from "./commands/mcp.ts";
import { methodsCommand } from "./commands/methods.ts";
import { outdatedCommand } from "./commands/outdated.ts";
import { previewCommand } from "./commands/preview.ts";
import { relatedCommand } from "./commands/related.ts";
import { listCommand, searchCommand } from "./commands/search.ts";
import { browseCommand, showCommand, sourceCommand } from "./commands/show.ts";

export const COMMANDS = new Map<string, Command>(
  Object.entries({
    list: listCommand,
    search: searchCommand,
    show: showCommand,
    methods: methodsCommand,
    related: relatedCommand,
    source: sourceCommand,
    browse: browseCommand,
    crate: crateCommand,
    diff: diffCommand,
    outdated: outdatedCommand,
    preview: previewCommand,
    download: downloadCommand,
    mcp: mcpCommand,
  }),
);
