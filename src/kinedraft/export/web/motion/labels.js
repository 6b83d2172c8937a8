// Finding room for labels beside their points.
import { distance, nearestOn, plus } from "./svg.js";

const WAYS = 16;

export class LabelRoom {
  constructor(obstacles, width, height) {
    Object.assign(this, { obstacles, width, height });
  }

  // The clearest middle for a label of this size, at one of the `gaps` from one of its anchors.
  // It keeps its `before` way unless another is much better, so that it does not flit while the mechanism moves.
  take(anchors, [width, height], gaps, before) {
    const reach = Math.max(0, (width - height) / 2);
    const range = Math.max(...gaps) + width + height;
    const near = this.obstacles.filter(({ line, width: own }) =>
      anchors.some((anchor) => distance(nearestOn(line, anchor), anchor) < range + own),
    );
    let best = { cost: Infinity };
    const starts = anchors.flatMap((anchor, choice) =>
      gaps.map((gap, rank) => ({ anchor, gap, penalty: 0.5 * rank + 0.15 * choice })),
    );
    for (const [rank, { anchor, gap, penalty }] of starts.entries()) {
      for (let way = 0; way < WAYS; way += 1) {
        const angle = (2 * Math.PI * way) / WAYS;
        const [across, down] = [Math.cos(angle), -Math.sin(angle)];
        const at = plus(anchor, [across * (gap + width / 2), down * (gap + height / 2)]);
        const key = rank * WAYS + way;
        const cost =
          this.#crowding(near, at, reach, height / 2) + penalty + 0.03 * down - (key === before ? 0.25 : 0);
        if (cost < best.cost) best = { cost, at, key };
      }
    }
    this.obstacles.push({
      line: [plus(best.at, [-reach, 0]), plus(best.at, [reach, 0])],
      width: height / 2,
      label: true,
    });
    return best;
  }

  #crowding(obstacles, at, reach, radius) {
    const [x, y] = at;
    const outside =
      x - reach < radius || y < radius || x + reach + radius > this.width || y + radius > this.height;
    let cost = outside ? 8 : 0;
    const samples = reach ? [-1, -0.5, 0, 0.5, 1].map((share) => plus(at, [share * reach, 0])) : [at];
    for (const { line, width, label } of obstacles) {
      const gap = Math.min(...samples.map((sample) => distance(nearestOn(line, sample), sample))) - width;
      const overlap = 1.5 - gap / radius;
      if (overlap > 0) cost += overlap * overlap * (label ? 3 : 1);
    }
    return cost;
  }
}
