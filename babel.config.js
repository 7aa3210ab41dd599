// Builds examples/handshake: see `npm run example`.
export default {
  plugins: ["break-if"],
};
