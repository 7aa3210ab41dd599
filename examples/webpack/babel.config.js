export default {
  plugins: ["break-if"],
};
