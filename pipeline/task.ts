// The worker's side: what a task is, and how one is run.
import { readFileSync } from "node:fs";
import { type Entry, loadOutput, store, type Warning } from "./cache.ts";
import { describeError } from "./errors.ts";
import { mapValues, sha256 } from "./hash.ts";

/** Inputs are read on demand, so a task that takes a thousand markets need hold only one. */
export interface Inputs {
  names: string[];
  bytes(name: string): Uint8Array;
  /** What to call an input in an error. It must not reach an output, because it is not part of the key. */
  label(name: string): string;
}

export interface Outcome {
  files: Record<string, Uint8Array | string>;
  /** Kept with the outputs, and shown on every run that uses them. */
  warnings?: (string | Warning)[];
}

export type Task<Args> = (args: Args, inputs: Inputs) => Outcome | Promise<Outcome>;

/** Where some bytes are. Workers read from the cache and not the workspace, which another run may be changing. */
export type Reference = { hash: string } & ({ key: string; output: string } | { path: string } | { text: string });

export interface Job {
  cache: string;
  key: string;
  task: string;
  args: unknown;
  inputs: Record<string, Reference>;
  outputs: string[];
}

export type JobResult = { entry: Entry } | { error: { name: string; message: string } };

const RECENT = { inputs: 16, bytes: 1 << 20 };

/** Neighbouring units read the same inputs. They are known by their hashes, so a kept one cannot be stale. */
const recent = new Map<string, Uint8Array>();

function readOutput(cache: string, { hash, key, output }: { hash: string; key: string; output: string }): Uint8Array {
  const bytes = recent.get(hash) ?? loadOutput(cache, key, output);
  if (bytes.buffer.byteLength <= RECENT.bytes) recent.set(hash, bytes);
  if (recent.size > RECENT.inputs) recent.delete([...recent.keys()][0]);
  return bytes;
}

function read(cache: string, reference: Reference): Uint8Array {
  if ("key" in reference) return readOutput(cache, reference);
  if ("text" in reference) return Buffer.from(reference.text);
  const bytes = readFileSync(reference.path);
  if (sha256(bytes) !== reference.hash) throw new Error(`${reference.path} changed during the run. Run again.`);
  return bytes;
}

/** Runs a job and stores what it makes. A failure stores nothing. */
export async function execute(job: Job, loadTask: (task: string) => Promise<Task<never>>): Promise<JobResult> {
  try {
    const task = await loadTask(job.task);
    const { files, warnings = [] } = await task(job.args as never, {
      names: Object.keys(job.inputs),
      bytes: (name) => read(job.cache, job.inputs[name]),
      label: (name) => ("path" in job.inputs[name] ? job.inputs[name].path : name),
    });
    const missing = job.outputs.find((name) => files[name] === undefined);
    if (missing) throw new Error(`${job.task} made no output "${missing}".`);
    const bytes = mapValues(files, (file) => (typeof file === "string" ? Buffer.from(file) : file));
    const kinded = warnings.map((each) => (typeof each === "string" ? { kind: "other", message: each } : each));
    return { entry: store(job.cache, job.key, bytes, kinded) };
  } catch (error) {
    return { error: { name: error instanceof Error ? error.name : "Error", message: describeError(error) } };
  }
}
