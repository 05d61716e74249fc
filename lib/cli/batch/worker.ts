/** Reads one form of a batch, on whichever thread. */
import {
  FormError,
  type GuideSpec,
  loadGuide,
  type Problem,
  type ReadOptions,
  type Source,
} from "../../../mod.ts";
import { displayName, sourceOf } from "../files.ts";
import { messageOf } from "../messages.ts";
import { type Guides, readOne } from "../read_one.ts";
import type { Port } from "../runtime.ts";

export interface Task {
  options: ReadOptions;
  /** JSON is made on the worker, since text crosses between threads faster than objects do. */
  wants: "json" | "report" | "data" | "problems";
}

export interface Outcome {
  file: string;
  guide?: string;
  problems: Problem[];
  error?: Problem;
  data?: Record<string, unknown>;
  json?: string;
}

export interface Setup extends Task {
  specs: { name: string | undefined; spec: GuideSpec }[];
  picks: boolean;
}

export async function readForBatch(
  guides: Guides,
  file: string,
  { options, wants }: Task,
  source?: Source,
): Promise<Outcome> {
  const isJson = wants === "json" || wants === "report";
  try {
    const reading = await readOne(guides, source ?? sourceOf(file), {
      ...options,
      fileName: displayName(file),
    });
    const { data, problems, guide: { name: guide } } = reading;
    if (!isJson) return { file, guide, problems, data: wants === "data" ? data : undefined };
    return {
      file,
      guide,
      problems,
      json: JSON.stringify({
        file,
        guide,
        data,
        problems,
        cells: wants === "report" ? reading.cells : undefined,
      }),
    };
  } catch (thrown) {
    options.signal?.throwIfAborted();
    if (thrown instanceof FormError && thrown.code === "bad-option") throw thrown;
    const { code, sheet, cell, path } = thrown instanceof FormError
      ? thrown
      : new FormError("internal-error", "");
    const message = thrown instanceof FormError
      ? messageOf(thrown)
      : `${file}: ${messageOf(thrown)}`;
    const error: Problem = { code, severity: "error", message, sheet, cell, path };
    return {
      file,
      problems: [],
      error,
      json: isJson ? JSON.stringify({ file, error }) : undefined,
    };
  }
}

/** Answers a `Setup`, and then each file's name with its outcome, in turn. */
export function serveRequests(port: Port): void {
  let setup: Setup, guides: Guides, turn = Promise.resolve();
  const answer = async (message: Setup | string): Promise<void> => {
    if (typeof message === "string") return port.send(await readForBatch(guides, message, setup));
    const { specs, picks, options: { limits } } = setup = message;
    guides = {
      picks,
      guides: await Promise.all(
        specs.map(({ name, spec }) => loadGuide(spec, { fileName: name, limits })),
      ),
    };
  };
  port.receive<Setup | string>((message) => turn = turn.then(() => answer(message)));
  port.send("ready");
}
