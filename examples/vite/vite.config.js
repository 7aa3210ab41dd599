import react from "@vitejs/plugin-react";
import breakIf from "babel-plugin-break-if/vite";

export default {
  plugins: [react(), breakIf()],
};
