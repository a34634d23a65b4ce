// Lets TypeScript check `import "ifmatch/react/resolver.css"` in a project that declares no CSS modules.
export {};
