FROM node:22-slim AS build
WORKDIR /opt/cursesd
COPY package.json package-lock.json .npmrc ./
# node-pty brings its own binaries, so no install script and no compiler is needed.
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:22-slim
# tini reaps the orphans of hosted programs, and passes signals on.
RUN apt-get update && apt-get install -y --no-install-recommends tini && rm -rf /var/lib/apt/lists/*
WORKDIR /opt/cursesd
COPY --from=build /opt/cursesd/package.json /opt/cursesd/LICENSE ./
COPY --from=build /opt/cursesd/node_modules node_modules
COPY --from=build /opt/cursesd/dist dist
RUN ln -s /opt/cursesd/dist/server/cli/main.js /usr/local/bin/cursesd \
    && install -d -o node -g node -m 700 /var/lib/cursesd

ENV NODE_ENV=production \
    CURSESD_STATE_DIR=/var/lib/cursesd \
    CURSESD_TELNET=0.0.0.0:2323 \
    CURSESD_TCP=0.0.0.0:2324 \
    CURSESD_HTTP=0.0.0.0:8080 \
    CURSESD_SSH=0.0.0.0:2222 \
    CURSESD_METRICS=127.0.0.1:9464
USER node
WORKDIR /var/lib/cursesd
VOLUME /var/lib/cursesd
EXPOSE 2323 2324 8080 2222
# The metrics port answers the same whatever TLS, sub-path or proxy the page has.
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s \
    CMD ["node", "-e", "fetch('http://127.0.0.1:9464/healthz').then((r) => process.exit(r.ok ? 0 : 1))"]
STOPSIGNAL SIGTERM
ENTRYPOINT ["tini", "--", "cursesd"]
# Only the lobby is public by default: any other command must say --users or --public itself.
CMD ["serve", "--public"]
