"""The pages that others' scripts run in, under the content security policy and with nothing fetched from outside."""


def test_the_api_documentation_works_offline(server, page):
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))
    server.sign_in(page)
    page.goto(f"{server.url}/api/v1/docs/")
    page.click("#operations-tag-memberships")
    page.click("#operations-memberships-memberships_list")
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    assert server.email in page.locator(".live-responses-table .highlight-code").inner_text()
    assert [url for url in fetched if not url.startswith((server.url, "data:", "blob:"))] == []


def test_an_invited_person_joins_and_uses_the_admin_in_indonesian(server, page, new_page):
    server.sign_in(page)
    page.goto(f"{server.url}/people/invite/")
    page.get_by_label("Email address").fill("sari@example.org")
    page.get_by_role("button", name="Make the link").click()

    theirs = new_page(locale="id-ID")
    theirs.goto(page.inner_text(".secret"))
    theirs.get_by_label("Nama").fill("<script>alert(1)</script>")
    for label in ("Kata sandi", "Ulangi kata sandi"):
        theirs.get_by_label(label, exact=True).fill("cukup panjang sekali")
    theirs.get_by_role("button", name="Bergabung").click()
    theirs.goto(f"{server.url}/admin/accounts/auditevent/?action=joined")
    assert "<script>alert(1)</script>\tBergabung" in theirs.inner_text("#result_list")
