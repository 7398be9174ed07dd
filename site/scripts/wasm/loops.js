// Finds the loops among a function's steps.

/** @typedef {import("./steps.js").Step} Step */

/**
 * @typedef {object} Region a loop, a single step, or a whole function
 * @property {Step} head where it is normally entered
 * @property {Set<Step>} steps
 * @property {Region[]} [inside] in order; none for a single step
 */

/** @param {Step} step */
export function targetsOf(step) {
  const targets = [];
  for (const part of step.parts) if ("target" in part && part.target) targets.push(part.target);
  return targets;
}

/**
 * Orders the steps of a function so that every jump goes forwards, or back to the head of a loop around it.
 * @param {Step[]} steps
 * @returns {Region}
 */
export function nest(steps) {
  const all = new Set(steps);
  const entries = steps.filter((step) => step.resumable);
  return { head: steps[0], steps: all, inside: order(entries, all) };
}

/**
 * Returns the strongly connected components that `starts` reach within `among`, in topological order.
 * This is Tarjan's algorithm. A component is a loop, whose inside is what remains without its head.
 * @param {Step[]} starts
 * @param {Set<Step>} among
 * @returns {Region[]}
 */
function order(starts, among) {
  /** @type {Region[]} */
  const found = [];
  /** @type {Step[]} */
  const path = [];
  /** @type {Map<Step, number>} */
  const places = new Map();

  /** @type {(step: Step) => number} the earliest place on the path that it leads back to */
  const visit = (step) => {
    const known = among.has(step) ? places.get(step) : Number.POSITIVE_INFINITY;
    if (known !== undefined) return known;
    const place = path.push(step) - 1;
    places.set(step, place);
    const earliest = Math.min(...targetsOf(step).map(visit));
    if (earliest < place) return earliest;
    const members = path.splice(place);
    for (const member of members) places.set(member, Number.POSITIVE_INFINITY);
    const single = { head: step, steps: new Set([step]) };
    if (earliest > place) found.push(single);
    else {
      const rest = order(targetsOf(step), new Set(members.slice(1)));
      found.push({ head: step, steps: new Set(members), inside: [single, ...rest] });
    }
    return Number.POSITIVE_INFINITY;
  };
  starts.forEach(visit);
  return found.reverse();
}
