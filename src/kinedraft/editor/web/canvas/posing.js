// Dragging the mechanism through its frames. The frame is only chosen here; Python has computed them all.
import { distance } from "../motion/svg.js";

const STRIDE = 0.06; // of the cycle: how far it looks for a better frame, so that it never leaps to the other stroke

// The track that a drag from this spot should follow, if anything there moves.
export function draggedTrack(stage, { point, body }) {
  const moves = (track) => stage.scene.tracks[track].some((values) => values.length > 1);
  const parts = point ? [point] : stage.scene.parts.filter(({ name }) => body && name === body.name);
  return [body && !point ? body : parts[0], ...parts].flatMap((part) => part?.at ?? []).find(moves);
}

export function frameNearest(stage, animation, track, place, from) {
  const { onward, drive } = animation;
  const loops = onward === drive.values.length;
  const reach = Math.ceil(STRIDE * onward);
  const gap = (frame) => distance(stage.placeOf(track, frame), place);
  // A frame on the way back has its twin on the way out.
  let best = from < onward ? from : drive.values.length - from;
  for (let before = -1; best !== before;) {
    before = best;
    for (let frame = before - reach; frame <= before + reach; frame += 1) {
      const tried = loops ? (frame + onward) % onward : Math.max(0, Math.min(onward - 1, frame));
      if (gap(tried) < gap(best)) best = tried;
    }
  }
  return best;
}
