/** @file Lays out a few hundred nodes with the forces of Fruchterman and Reingold. */

/** Points that are each turned by this angle, in radians, fill a disc evenly. */
const GOLDEN_ANGLE = 2.4;

/** The pull towards the centre. It is weaker along x, because the picture is wider than it is high. */
const GRAVITY_X = 0.7;
const GRAVITY_Y = 0.9;

/** The temperature limits the length of a move. It falls by this factor at each step, down to the final value. */
const COOLING = 0.95;
const FINAL_TEMPERATURE = 0.02;

/** A node moves by at most this share of the force on it. */
const MAX_RESPONSE = 0.3;

/** Keeps the repulsion finite for two nodes in the same place. */
const SOFTENING = 0.01;

/**
 * @param {number} count The number of nodes.
 * @param {import("../scene.js").Edge[]} edges Only the positive ones pull.
 * @returns {{x: number, y: number, radius: number}[]} A circle for each node.
 */
export function forceLayout(count, edges) {
  const bodies = Array.from({ length: count }, (_, index) => bodyOnSpiral(index));
  for (const { source, target } of edges) {
    bodies[source].degree += 1;
    bodies[target].degree += 1;
  }
  const springs = edges.filter((edge) => edge.weight > 0);
  for (let temperature = Math.sqrt(count) / 5; temperature > FINAL_TEMPERATURE; temperature *= COOLING) {
    resetToGravity(bodies);
    addRepulsion(bodies);
    addAttraction(bodies, springs);
    move(bodies, temperature);
  }
  const meanDegree = Math.max((2 * edges.length) / count, 1);
  return bodies.map(({ x, y, degree }) => ({ x, y, radius: radiusOf(degree / meanDegree) }));
}

function bodyOnSpiral(index) {
  const distance = Math.sqrt(index + 0.5);
  const angle = GOLDEN_ANGLE * index;
  return { x: distance * Math.cos(angle), y: distance * Math.sin(angle), forceX: 0, forceY: 0, degree: 0 };
}

/** A node with more edges is larger, up to a limit. The constants are a visual choice. */
function radiusOf(relativeDegree) {
  return 0.17 + 0.1 * Math.min(Math.sqrt(relativeDegree), 4);
}

function resetToGravity(bodies) {
  for (const body of bodies) {
    body.forceX = -GRAVITY_X * body.x;
    body.forceY = -GRAVITY_Y * body.y;
  }
}

/** Every two nodes repel each other with a force of 1 / distance. */
function addRepulsion(bodies) {
  for (let first = 0; first < bodies.length; first++) {
    for (let second = 0; second < first; second++) {
      const dx = bodies[first].x - bodies[second].x;
      const dy = bodies[first].y - bodies[second].y;
      const push = 1 / (dx * dx + dy * dy + SOFTENING);
      addOpposingForces(bodies[first], bodies[second], dx * push, dy * push);
    }
  }
}

/** An edge pulls with the square of its length, and less if its ends have many other edges. */
function addAttraction(bodies, springs) {
  for (const spring of springs) {
    const source = bodies[spring.source];
    const target = bodies[spring.target];
    const dx = target.x - source.x;
    const dy = target.y - source.y;
    const pull = Math.sqrt(dx * dx + dy * dy) / Math.sqrt(source.degree * target.degree);
    addOpposingForces(source, target, dx * pull, dy * pull);
  }
}

function addOpposingForces(first, second, forceX, forceY) {
  first.forceX += forceX;
  first.forceY += forceY;
  second.forceX -= forceX;
  second.forceY -= forceY;
}

function move(bodies, temperature) {
  for (const body of bodies) {
    const response = Math.min(MAX_RESPONSE, temperature / (Math.hypot(body.forceX, body.forceY) + 1e-9));
    body.x += body.forceX * response;
    body.y += body.forceY * response;
  }
}
