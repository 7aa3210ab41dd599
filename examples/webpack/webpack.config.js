export default {
  mode: "production",
  devtool: "source-map",
  module: { rules: [{ test: /\.js$/, exclude: /node_modules/, loader: "babel-loader" }] },
};
