import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { App } from "./app.js";
import "ifmatch/react/resolver.css";
import "./styles/base.css";
import "./styles/shell.css";
import "./styles/tickets.css";

createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
