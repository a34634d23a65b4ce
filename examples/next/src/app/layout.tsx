import type { Metadata } from "next";
import type { ReactElement, ReactNode } from "react";
import { Providers } from "../components/providers";
import "./styles.css";

export const metadata: Metadata = { title: "Tasks", icons: "data:," };

export default function Layout({ children }: { children: ReactNode }): ReactElement {
  return (
    <html lang="en">
      <body>
        <Providers>{children}</Providers>
      </body>
    </html>
  );
}
