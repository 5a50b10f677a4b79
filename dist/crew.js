// The page's workers. src/live/crew.rs decides what they do.

class Crew {
  #module;
  #address;
  #wake;
  #members = [];
  #isRefused = false;

  // `wake` is called whenever a worker has something to say.
  constructor(module, source, wake) {
    this.#wake = wake;
    this.#module = module;
    this.#address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  }

  // One core is left for the picture.
  workers() {
    const MOST = 8;
    return this.#isRefused ? 0 : Math.min(MOST, Math.max(1, (navigator.hardwareConcurrency ?? 2) - 1));
  }

  hire(task) {
    const idle = this.#members.filter((member) => !member.isHired);
    const member = idle.find((member) => member.task === task) ?? idle[0] ?? this.#newMember();
    Object.assign(member, { task, isHired: true, report: undefined, failure: undefined });
    member.worker ??= this.#startWorker(member);
    return this.#members.indexOf(member);
  }

  dismiss(number) {
    this.#members[number].isHired = false;
    this.#members[number].worker?.postMessage(null);
  }

  order(number, order) {
    // The bytes are a view of the module's memory, all of which would be sent along.
    this.#members[number].worker?.postMessage(order.slice());
  }

  takeReport(number) {
    const member = this.#members[number];
    if (member.failure) throw member.failure;
    const report = member.report;
    member.report = undefined;
    return report;
  }

  #newMember() {
    this.#members.push({});
    return this.#members.at(-1);
  }

  #startWorker(member) {
    let worker;
    try {
      worker = new Worker(this.#address);
      worker.postMessage(this.#module);
    } catch {
      this.#isRefused = true;
      return undefined;
    }
    worker.onerror = () => (this.#isRefused = true);
    worker.onmessage = ({ data: { report, failure, isRefused } }) => {
      member.report = report ?? member.report;
      this.#isRefused ||= isRefused === true;
      this.#wake();
      if (failure) {
        // Its memory may be in any state, so the next task gets a new one.
        worker.onerror = null;
        worker.terminate();
        Object.assign(member, { failure, worker: undefined });
      }
    };
    return worker;
  }
}
