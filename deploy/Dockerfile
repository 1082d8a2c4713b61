FROM python:3.13-slim
COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt '/source[postgres]' \
    && rm -r /source \
    && useradd --system --create-home --home-dir /data mcibot
USER mcibot
WORKDIR /data
EXPOSE 8000
HEALTHCHECK CMD ["python", "-c", "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz')"]
ENTRYPOINT ["mcibot"]
CMD ["serve", "--region", "/config/region.toml", "--host", "0.0.0.0"]
