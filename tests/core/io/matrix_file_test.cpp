#include "core/io/matrix_input.h"
#include "core/io/text_file.h"
#include "tests/core/io/matrix_checks.h"

#include <matio.h>

#include <array>
#include <future>

using namespace stabscope;
using namespace std::string_literals;

namespace {

template <class Number>
QByteArray packed(std::initializer_list<Number> numbers) {
    return {reinterpret_cast<const char*>(numbers.begin()), static_cast<qsizetype>(numbers.size() * sizeof(Number))};
}

QByteArray npy(const char* type, const char* shape, const QByteArray& data, const char* fortran = "False",
               char version = 1) {
    const QByteArray header = QByteArray::fromStdString(
        fmt::format("{{'descr': {}, 'fortran_order': {}, 'shape': {}, }}\n", type, fortran, shape));
    const QByteArray length = QByteArray(1, static_cast<char>(header.size())).leftJustified(version == 1 ? 2 : 4, '\0');
    return QByteArray("\x93NUMPY") + version + '\0' + length + header + data;
}

/// Holds `dense` = [1 3; 2 4], `whole` = int16 [-1 7], `sparse` = [0 0; 5+6i 0] and the text `note`.
void writeMat(const std::filesystem::path& path, mat_ft version, matio_compression compression) {
    mat_t* file = Mat_CreateVer(path.c_str(), nullptr, version);
    QVERIFY(file != nullptr);
    const auto write = [&](const char* name, matio_classes kind, matio_types type, std::size_t rows, void* data,
                           int flags = 0) {
        std::array<std::size_t, 2> shape{rows, 2};
        matvar_t* variable = Mat_VarCreate(name, kind, type, 2, shape.data(), data, flags);
        QCOMPARE(Mat_VarWrite(file, variable, compression), 0);
        Mat_VarFree(variable);
    };
    std::array<double, 4> dense{1, 2, 3, 4};
    write("dense", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, dense.data());
    std::string note = "hi";
    write("note", MAT_C_CHAR, MAT_T_UINT8, 1, note.data());
    double real = 5;
    double imaginary = 6;
    mat_complex_split_t parts{&real, &imaginary};
    mat_uint32_t row = 1;
    std::array<mat_uint32_t, 3> starts{0, 1, 1};
    mat_sparse_t sparse{1, &row, 1, starts.data(), 3, 1, &parts};
    write("sparse", MAT_C_SPARSE, MAT_T_DOUBLE, 2, &sparse, MAT_F_COMPLEX);
    std::array<std::int16_t, 2> whole{-1, 7};
    write("whole", MAT_C_INT16, MAT_T_INT16, 1, whole.data());
    Mat_Close(file);
}

constexpr std::int64_t anySize = 1 << 20;

} // namespace

class MatrixFileTest : public QObject {
    Q_OBJECT

    Scratch scratch_;

private slots:
    void decodesText_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::newRow("UTF-8") << QByteArray("1 €\n2\n");
        QTest::newRow("UTF-8 with a mark") << QByteArray("\uFEFF1 €\r\n2\r\n");
        QTest::newRow("Windows-1252") << QByteArray("1 \x80\r2\r\x1A");
        QTest::newRow("UTF-16 LE") << QByteArray::fromHex("fffe 3100 2000 ac20 0d00 0a00 3200 0a00");
        QTest::newRow("UTF-16 BE without a mark") << QByteArray::fromHex("0031 0020 20ac 000a 0032 000a");
        QTest::newRow("UTF-32 LE") << packed<char32_t>({0xFEFF, U'1', U' ', U'€', U'\n', U'2', U'\n'});
    }
    void decodesText() {
        QFETCH(QByteArray, bytes);
        QCOMPARE(decodeText(bytes.toStdString()), "1 €\n2\n"s);
    }

    void joinsSurrogates() { QCOMPARE(decodeText("\xFF\xFE\x35\xD8\x34\xDC"), "𝐴"s); }

    void readsNpy_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("expected");
        QTest::newRow("C order") << npy("'<f8'", "(2, 2)", packed<double>({1, 2, 3, 4})) << "1 2; 3 4";
        QTest::newRow("Fortran order") << npy("'<f4'", "(2, 2)", packed<float>({1, 2, 3, 4}), "True") << "1 3; 2 4";
        QTest::newRow("big-endian") << npy("'>i2'", "(2,)", QByteArray::fromHex("0102 fffe")) << "258 -2";
        QTest::newRow("big-endian complex") << npy("'>c8'", "()", QByteArray::fromHex("3f800000 c0000000")) << "1-2i";
        QTest::newRow("half") << npy("'<f2'", "(1L, 2L)", QByteArray::fromHex("003e 00c0")) << "1.5 -2";
        QTest::newRow("long double") << npy("'<f16'", "(1,)", packed<long double>({0.25L})) << "0.25";
        QTest::newRow("bool, version 3") << npy("'|b1'", "(2, 1)", QByteArray::fromHex("0100"), "False", 3) << "1; 0";
        QTest::newRow("unsigned") << npy("'|u1'", "(1,)", "\xFF") << "255";
    }
    void readsNpy() {
        QFETCH(QByteArray, bytes);
        QFETCH(QString, expected);
        QCOMPARE(shown(readMatrixFile(scratch_.write("array", bytes.toStdString()))), expected);
    }

    void refusesFiles_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("words");
        QTest::newRow("file and line") << QByteArray("1,2\n3\n") << "bad: line 2";
        QTest::newRow("binary") << QByteArray("1\n\x01\x02") << "line 2: this is not text";
        QTest::newRow("half a surrogate") << QByteArray("\xFF\xFE\x35\xD8") << "UTF-16 text is damaged";
        QTest::newRow("start of an archive") << QByteArray("PK\x03\x04") << "cut short";
        QTest::newRow("cut short") << npy("'<f8'", "(5000, 5000)", "") << "cut short";
        QTest::newRow("too large") << npy("'<f8'", "(99999999999999999999, 2)", "") << "limit";
        QTest::newRow("three dimensions") << npy("'|u1'", "(1, 1, 1)", "1") << "3 dimensions";
        QTest::newRow("objects") << npy("'|O'", "(1,)", "1") << "astype";
        QTest::newRow("empty") << npy("'<f8'", "(0, 3)", "") << "empty";
        QTest::newRow("NaN") << npy("'<f8'", "(2, 1)", packed<double>({1, notANumber})) << "NaN in row 2, column 1";
    }
    void refusesFiles() {
        QFETCH(QByteArray, bytes);
        QFETCH(QString, words);
        verifyRefusal([&] { return readMatrixFile(scratch_.write("bad", bytes.toStdString())); }, words);
    }

    void limitsTheSizeOfFiles() {
        const std::filesystem::path path = scratch_.write("four", "1234");
        QCOMPARE(readBytes(path, 4), "1234"s);
        verifyRefusal([&] { return parseMatrix(readBytes(path, 3)); }, "limit");
        verifyRefusal([&] { return readMatrixFile(path.parent_path()); }, "folder");
    }

    void readsMat_data() {
        QTest::addColumn<int>("version");
        QTest::addColumn<bool>("compressed");
        QTest::newRow("v4") << int{MAT_FT_MAT4} << false;
        QTest::newRow("v6") << int{MAT_FT_MAT5} << false;
        QTest::newRow("v7") << int{MAT_FT_MAT5} << true;
        QTest::newRow("v7.3") << int{MAT_FT_MAT73} << true;
    }
    void readsMat() {
        QFETCH(int, version);
        QFETCH(bool, compressed);
        const std::filesystem::path path = scratch_.path("all.mat");
        writeMat(path, static_cast<mat_ft>(version), compressed ? MAT_COMPRESSION_ZLIB : MAT_COMPRESSION_NONE);
        QCOMPARE(matrixVariables(path), (std::vector<std::string>{"dense", "sparse", "whole"}));

        const auto start = [&](const char* name) { return std::async(std::launch::async, readMatrixFile, path, name); };
        std::array readers{start("dense"), start("sparse"), start("whole")};
        QCOMPARE(shown(readers[0].get()), "1 3; 2 4");
        QCOMPARE(shown(readers[1].get()), "0 0; 5+6i 0");
        QCOMPARE(shown(readers[2].get()), "-1 7");

        verifyRefusal([&] { return readMatrixFile(path); }, "several matrices: dense, sparse, whole");
        verifyRefusal([&] { return readMatrixFile(path, "note"); }, "is text");
        verifyRefusal([&] { return readMatrixFile(path, "other"); }, "no variable or sheet \"other\"");

        const std::string bytes = readBytes(path, anySize);
        const std::filesystem::path cut = scratch_.write("cut.mat", bytes.substr(0, bytes.size() - 3));
        verifyRefusal([&] { return readMatrixFile(cut, "whole"); }, "damaged");
    }

    void noticesABadChecksum() {
        writeMat(scratch_.path("good.mat"), MAT_FT_MAT5, MAT_COMPRESSION_ZLIB);
        std::string bytes = readBytes(scratch_.path("good.mat"), anySize);
        bytes.back() ^= 1;
        verifyRefusal([&] { return readMatrixFile(scratch_.write("flipped.mat", bytes), "whole"); }, "fails the check");
    }

    void distrustsLengthsInMat() {
        writeMat(scratch_.path("good.mat"), MAT_FT_MAT5, MAT_COMPRESSION_NONE);
        std::string bytes = readBytes(scratch_.path("good.mat"), anySize);
        bytes.replace(bytes.find("dense") - 4, 4, "\x7F\x7F\x7F\x7F"); // the length of the name
        verifyRefusal([&] { return readMatrixFile(scratch_.write("long.mat", bytes)); }, "longer than the whole");
    }

    void choosesAmongOctaveVariables() {
        const std::filesystem::path path =
            scratch_.write("text.mat", "# name: a\n# type: scalar\n1\n\n"
                                       "# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 1\n"
                                       "# name: member\n# type: scalar\n2\n\n"
                                       "# name: b\n# type: scalar\n3\n");
        QCOMPARE(matrixVariables(path), (std::vector<std::string>{"a", "b"}));
        QCOMPARE(shown(readMatrixArgument(path.string() + ":b")), "3");
        verifyRefusal([&] { return readMatrixFile(path); }, "a, b");
    }

    void tellsFilesFromText() {
        const std::string path = scratch_.write("at 12:30.csv", "1,2\n3,4").string();
        QCOMPARE(shown(readMatrixArgument(path)), "1 2; 3 4");
        QVERIFY(matrixVariables(path).empty());
        verifyRefusal([&] { return readMatrixArgument(path + ":A"); }, "one matrix, without a name");
        for (const char* text : {"[1 2]", "1/3", "-2.5", "i", "1 2; 3 4", "NaN", "1&2"})
            QVERIFY2(classifyMatrixArgument(text).file.empty(), text);
        for (const char* name : {"absent.csv", "absent.mat:A", "my data.csv", "2024.csv", "folder/absent"})
            verifyRefusal([&] { return readMatrixArgument(name); }, "no such file");
    }
};

QTEST_APPLESS_MAIN(MatrixFileTest)
#include "matrix_file_test.moc"
