import * as v from "valibot";
import type { Context } from "../library/index.ts";
import { DocsError } from "../model/errors.ts";
import type { Sessions } from "./sessions.ts";

/** What a request's handler gets besides its parameters. */
export interface Host {
  context: Context;
  sessions: Sessions;
}

/** Parameters that any request may carry. */
export const Envelope = {
  /** Decides the project and the toolchain. */
  folder: v.optional(v.string()),
  /** Do not answer from a cache. */
  isFresh: v.optional(v.boolean()),
};

export interface DeclaredRequest {
  params: v.ObjectEntries;
  answer: v.GenericSchema;
  /** Checks the parameters, and answers. */
  serve(host: Host, values: unknown): unknown;
}

/** Declares a request. Its parameters are validated at run time, and the compiler checks its answer's type. */
export function request<Params extends v.ObjectEntries, Answer extends v.GenericSchema>(
  params: Params,
  answer: Answer,
  handle: (
    host: Host,
    params: v.InferOutput<v.StrictObjectSchema<Params, undefined>>,
  ) => v.InferOutput<Answer> | Promise<v.InferOutput<Answer>>,
): DeclaredRequest {
  return { params, answer, serve: (host, values) => handle(host, checked(v.strictObject(params), values)) };
}

export function checked<Schema extends v.GenericSchema>(schema: Schema, values: unknown): v.InferOutput<Schema> {
  const result = v.safeParse(schema, values);
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new DocsError("usage", { subject: v.getDotPath(issue) ?? "request", cause: `bad {subject}: ${issue.message}` });
}

export const Texts = v.array(v.string());
