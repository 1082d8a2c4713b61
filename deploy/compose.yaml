# Set-up: docs/operators/installing.md
services:
  mcibot:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    env_file: settings.env
    ports:
      - "127.0.0.1:8000:8000"
    volumes:
      # The folder, not the file, so that a saved roster is seen.
      - ./config:/config:ro
      - data:/data
    restart: always
    stop_grace_period: 15s

volumes:
  data:
