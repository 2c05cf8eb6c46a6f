// Compiles WGSL with Tint, through Dawn's back end that needs no GPU. `compilers.py` has the protocol.
//
// usage: node tint.mjs DAWN_NODE

import { createRequire } from "node:module";

const dawn = createRequire(import.meta.url)(process.argv[2]);
// Dawn shuts down once nothing refers to this.
globalThis.gpu = dawn.create(["backend=null"]);
const device = await (await globalThis.gpu.requestAdapter()).requestDevice();

// Tint checks a whole module at once. A kernel's pipeline also holds it to WebGPU's default limits.
async function refusal(code, stage, entryPoint) {
    device.pushErrorScope("validation");
    const module = device.createShaderModule({ code });
    if (stage === "compute") {
        device.createComputePipeline({ layout: "auto", compute: { module, entryPoint } });
    }
    return (await device.popErrorScope())?.message;
}

async function* requests(stream) {
    let unread = Buffer.alloc(0);
    for await (const chunk of stream) {
        unread = Buffer.concat([unread, chunk]);
        const start = unread.indexOf("\n") + 1;
        const [stage, entry, size] = unread.toString("utf8", 0, start).trim().split(" ");
        const end = start + Number(size);
        if (start > 0 && unread.length >= end) {
            yield [unread.toString("utf8", start, end), stage, entry];
            unread = unread.subarray(end);
        }
    }
}

for await (const request of requests(process.stdin)) {
    const started = process.cpuUsage();
    const message = await refusal(...request);
    const seconds = process.cpuUsage(started).user * 1e-6;
    const [word, text] = message === undefined ? ["accepted", ""] : ["refused", message];
    process.stdout.write(`${word} ${seconds.toFixed(2)} ${Buffer.byteLength(text)}\n${text}`);
}
// A live device would keep Node running.
process.exit(0);
