FROM node:20-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm ci --include=dev && npm prune --omit=dev --ignore-scripts

FROM node:20-bookworm-slim
WORKDIR /opt/placet
COPY --from=build /source/package.json /source/LICENSE ./
COPY --from=build /source/node_modules node_modules
COPY --from=build /source/bin bin
COPY --from=build /source/dist dist
RUN install -d -o node -g node -m 700 /var/lib/placet /etc/placet
USER node
# Two volumes, so that no copy of the data has its key beside it.
VOLUME ["/var/lib/placet", "/etc/placet"]
EXPOSE 8470
ENTRYPOINT ["node", "/opt/placet/bin/placet.js"]
CMD ["serve", "--config", "/etc/placet/placet.json"]
