import gzip

PLOTLY = "/static/plotly/plotly.min.js"


def test_plotly_is_served_compressed_to_browsers_that_accept_it(client):
    plain = b"".join(client.get(PLOTLY).streaming_content)
    response = client.get(PLOTLY, headers={"Accept-Encoding": "gzip, br"})
    assert b"plotly.js" in plain[:100]
    assert response["Content-Encoding"] == "gzip"
    assert gzip.decompress(response.content) == plain


def test_an_unchanged_file_is_not_sent_again(client):
    version = client.get(PLOTLY, headers={"Accept-Encoding": "gzip"})["ETag"]
    assert client.get(PLOTLY, headers={"Accept-Encoding": "gzip", "If-None-Match": version}).status_code == 304
