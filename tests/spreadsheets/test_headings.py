import pytest

from spreadsheets.census.fields import FIELDS, field_label
from spreadsheets.census.headings import period_of, recognise, unit_in_title, unit_of

HEADINGS = {
    "id": "NIP|N.I.P.|NIK|NPK|NRP|No. Peserta|Nomor Induk Karyawan|no_pegawai|Employee ID|Emp No.|Member #|StaffNumber"
    "|NIP Baru|NIP/NIK|Kode Karyawan|ID Peserta|Personnel number|No. Induk|Nomor Kepesertaan",
    "name": "Nama|Nama Lengkap|NAMA PESERTA|Employee Name|full_name|Nama Lengkap Karyawan",
    "sex": "L/P|P/W|JK|Jenis Kelamin|kdjenkel|Jns. Kel|Gender|Sex (M/F)|Jenis Kelamin (L/P)|Kelamin|Gender code",
    "birth_date": "Tgl Lahir|Tgl. Lhr|TGLLHR|Tanggal\nLahir|DOB|D.O.B.|Date of Birth|birthDate|Tempat, Tanggal Lahir"
    "|Tanggal Lahir (dd/mm/yyyy)|Tanggal Lahir / Date of Birth|tgl_lahir_peserta|Born",
    "hire_date": "tmk|TMT|TMT Kerja|Tgl Masuk|Tgl. Mulai Bekerja|Tanggal Bergabung|Join Date|Date of Joining|DOH"
    "|Date hired|Startdate|Tanggal Pengangkatan|Employment date|TMT CPNS|Mulai Kerja|Tgl Kepesertaan|Date of entry",
    "status": "Status|Status Peserta|Sts|Member status|Status Kepesertaan|Employment Status",
    "annual_salary": "PhDP|PhDP Bulanan|gapok|Gaji Pokok (Rp)|GAJIBULANAN|Gaji/bln|Upah Sebulan|Monthly salary"
    "|Basic Salary|Penghasilan Dasar Pensiun|Pensionable earnings p.a.|Gaji Desember 2025|Salary (IDR '000)"
    "|Annual pay",
    "annual_pension": "Pensiun|Manfaat Pensiun per Bulan|MP Bulanan|Monthly pension|Uang Pensiun|Pension amount"
    "|Benefit",
    "group": "Unit Kerja|Divisi|Department",
    "contributions": "Akumulasi Iuran|Saldo Iuran Peserta|Accumulated contributions|Total Iuran Peserta"
    "|Member contributions with interest|Akumulasi Iuran + Pengembangan",
    "past_salary_total": "Akumulasi PhDP|Jumlah PhDP Masa Lalu|Sum of past salaries|Career earnings to date",
    "exit_date": "Tgl Keluar|Tanggal Berhenti|Termination Date|Date of leaving|Tgl. Resign|Date left"
    "|Tanggal Pengunduran Diri",
    "exit_reason": "Alasan Keluar|Sebab Berhenti|Reason for leaving",
    None: "Tanggal Lahir Pasangan|Tanggal Lahir (Istri)|Spouse DOB|Usia Pensiun|Iuran Pensiun|Tgl Pensiun|Masa Kerja"
    "|Status Perkawinan|Gaji ke-13|Gaji tahun lalu|Salary (weekly)|Tunjangan Tetap|Monthly contributions|Iuran|Jumlah"
    "|No. Rekening|NPWP|Golongan Gaji|Jumlah Keluarga|Nama Ibu|Gaji Triwulan|Total Iuran",
}


@pytest.mark.parametrize("field", HEADINGS)
def test_headings_in_both_languages(field):
    headings = HEADINGS[field].split("|")
    assert {text: (match := recognise(text)) and match.field for text in headings} == dict.fromkeys(headings, field)


@pytest.mark.parametrize("field", FIELDS)
def test_a_field_s_own_name_and_labels_are_its_surest_headings(field):
    for text in (field, field_label(field, "en"), field_label(field, "id")):
        assert recognise(text).field == field
        assert recognise(text).rank <= 1


@pytest.mark.parametrize(
    ("period", "headings"),
    [
        ("monthly", "Gaji per Bulan|gaji_bln|Upah sebulan|MonthlySalary|Salary (p.m.)|Gaji Bulanan Tahun 2025"),
        ("annual", "Gaji setahun|Gaji/Thn|PhDP Tahunan|annual_salary|Salary p.a.|Salary per year|Gaji 12 bulan"),
        (None, "Gaji|PhDP|Gaji Tahun 2025|Gaji 3 bulan|Semi-monthly pay|Rata-rata gaji 12 bulan|Gaji tahun ini"),
    ],
)
def test_periods(period, headings):
    assert {text: period_of(text) for text in headings.split("|")} == dict.fromkeys(headings.split("|"), period)


def test_units():
    assert {unit_of(text) for text in ("Gaji (ribuan)", "Gaji (Rp000)", "Salary (IDR '000)", "gaji_ribu")} == {1_000}
    assert {unit_of(text) for text in ("Gaji (Rp juta)", "Salary in millions", "Gaji (000.000)")} == {1_000_000}
    assert {
        unit_of(text) for text in ("Gaji 2000", "Contributions", "PhDP (maks. 10.000.000)", "PhDP maks 12 juta")
    } == {None}
    assert unit_in_title("(dinyatakan dalam ribuan rupiah)") == unit_in_title("Amounts in IDR '000") == 1_000
    assert unit_in_title("Upah di atas Rp 5 juta") is unit_in_title("Cabang Kepulauan Seribu") is None
