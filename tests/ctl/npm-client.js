// SPDX-License-Identifier: GPL-2.0-only
//
// usage: node npm-client.js PORT METHOD [ARGUMENT]
//
// Calls one method of the npm package "pjlink", with $AVDISP_PASSWORD, and prints the result.
const PJLink = require('pjlink');

const [port, method, ...args] = process.argv.slice(2);
// Without a host, the package would use an address on the LAN.
const projector = new PJLink('127.0.0.1', Number(port), process.env.AVDISP_PASSWORD);

projector[method](...args.map((text) => JSON.parse(text)), (error, result) => {
	console.log(error ? `error: ${error}` : JSON.stringify(result ?? 'done'));
	process.exit(error ? 1 : 0);
});
