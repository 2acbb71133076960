def test_the_printed_password_signs_the_owner_in(server, page):
    server.sign_in(page)
    assert "/login/" not in page.url
