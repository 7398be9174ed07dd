let queue = Promise.resolve();

/**
 * Runs `draw` in a task of its own, and returns a way to call it off. Each task is queued only when the one
 * before has ended, so that the page's other work gets in between the charts.
 */
export function drawInTurn(draw: () => void): () => void {
  let isWanted = true;
  const turn = async () => {
    if (isWanted) await new Promise((resolve) => setTimeout(resolve));
    if (isWanted) draw();
  };
  queue = queue.then(turn).catch(reportError);
  return () => {
    isWanted = false;
  };
}
