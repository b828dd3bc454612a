import { createRandom } from "../../lib/numerics/random.ts";
import { type VectorDesign, vectorErrors } from "../../lib/theory/vector-ou.ts";
import type { Outcome } from "../../pipeline/task.ts";
import type { Chunk } from "../chunks.ts";
import { Tallies } from "../tallies.ts";

export default function vectorChunk({ design, first, count, seed }: Chunk<VectorDesign>): Outcome {
  const [location, scale] = vectorErrors(design, count, createRandom(seed, `vector/${first}`));
  const tallies = new Tallies();
  tallies.add(
    "location",
    location.map((error) => error * error),
  );
  tallies.add(
    "scale",
    scale.map((error) => error * error),
  );
  tallies.add(
    "cross",
    location.map((error, i) => error * scale[i]),
  );
  return { files: { tallies: tallies.toArrow() } };
}
