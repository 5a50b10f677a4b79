// One worker. Its first message is the compiled module. Each later one is an order, or null to rest.

// The page repeats an order several times a second. A hidden page does not, and its workers then rest.
const ORDER_LASTS_MS = 1000;

const host = {
  canvas: () => undefined,
  report: (report) => postMessage({ report: report.slice() }),
  fail: (failure) => postMessage({ failure }),
};

let order = null;
let orderedAt = 0;
let isWorking = false;

// A message to itself lets new orders in between legs, with none of a timer's delay.
const nextLeg = new MessageChannel();
nextLeg.port1.onmessage = () => {
  const isWanted = order !== null && performance.now() - orderedAt < ORDER_LASTS_MS;
  isWorking = isWanted && wasm_bindgen.work_on(order);
  if (isWorking) nextLeg.port2.postMessage(null);
};

onmessage = ({ data: module }) => {
  const isReady = wasm_bindgen({ module_or_path: module }).catch(() => postMessage({ isRefused: true }));
  onmessage = async ({ data }) => {
    await isReady;
    order = data;
    orderedAt = performance.now();
    if (!isWorking) nextLeg.port2.postMessage(null);
    isWorking = true;
  };
};
