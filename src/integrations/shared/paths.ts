export const isInNodeModules = (path: string): boolean => /[\\/]node_modules[\\/]/.test(path);
