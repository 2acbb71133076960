from web.error_pages import server_error


def test_a_missing_page_is_explained_in_the_readers_language(pages, viewer):
    response = pages(viewer).get("/nowhere/", headers={"Accept-Language": "id"})
    assert response.status_code == 404
    assert "Halaman ini tidak ada" in response.text


def test_the_server_error_page_needs_no_database(rf):
    response = server_error(rf.get("/"))
    assert response.status_code == 500
    assert "Something went wrong" in response.text
