#include "core/io/formats/binary/mat_file.h"

#include "core/io/formats/binary/mat_container.h"
#include "core/io/formats/binary_number.h"
#include "core/io/formats/matrix_builder.h"
#include "core/io/formats/scanning.h"
#include "core/support/progress.h"

#include <fmt/format.h>
#include <matio.h>

#include <algorithm>
#include <memory>
#include <mutex>

namespace stabscope {
namespace {

struct FreeVariable {
    void operator()(matvar_t* variable) const { Mat_VarFree(variable); }
};
using MatVariable = std::unique_ptr<matvar_t, FreeVariable>;

std::string obstacle(const matvar_t& variable) {
    if (variable.class_type == MAT_C_CHAR)
        return "is text";
    if (variable.class_type == MAT_C_STRUCT || variable.class_type == MAT_C_CELL)
        return "is a structure or a cell array, whose matrices must be saved as variables of their own";
    if (variable.class_type == MAT_C_EMPTY)
        return "is empty";
    if (variable.class_type < MAT_C_SPARSE || variable.class_type > MAT_C_UINT64 || variable.dims == nullptr)
        return "is not numeric";
    if (variable.rank != 2)
        return fmt::format("has {} dimensions", variable.rank);
    return variable.dims[0] == 0 || variable.dims[1] == 0 ? "is empty" : "";
}

Shape shapeOf(const matvar_t& variable) {
    const auto size = [&](int k) {
        return static_cast<Index>(std::min<std::size_t>(variable.dims[k], std::numeric_limits<Index>::max()));
    };
    return {size(0), size(1)};
}

/// An open file. Neither matio nor HDF5 can be entered by two threads, so only one exists at a time.
class MatFile {
public:
    MatFile(const std::filesystem::path& path, std::string_view bytes) : container_(bytes), lock_(mutex) {
        // This silences HDF5 too, which keeps a handler for each thread: once for all would not do.
        Mat_LogInitFunc("stabscope", [](int level, char*) {
            complained = complained || (level & (MATIO_LOG_LEVEL_ERROR | (MATIO_LOG_LEVEL_CRITICAL))) != 0;
        });
        complained = false;
        file_.reset(Mat_Open(path.c_str(), MAT_ACC_RDONLY));
        if (!file_)
            throw damagedMatFile("it cannot be opened");
        for (std::size_t place = 0; const MatVariable header{Mat_VarReadNextInfo(file_.get())}; ++place) {
            checkpoint();
            // MATLAB keeps the insides of objects in a variable without a name.
            if (header->name == nullptr || header->name[0] == '\0')
                continue;
            variables_.push_back({header->name, obstacle(*header)});
            const bool isMatrix = variables_.back().obstacle.empty();
            claims_.push_back({place, isMatrix ? shapeOf(*header) : Shape{}, header->class_type == MAT_C_SPARSE});
        }
        if (complained && variables_.empty())
            throw damagedMatFile("no variable can be read");
    }

    [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }

    /// The matrix with its data.
    MatVariable load(const std::string& name) {
        const std::size_t index = chooseVariable(variables_, name);
        const Claim& claim = claims_[index];
        requireShape(claim.shape, 0);
        container_.requireIntact(claim.place, claim.sparse ? 0 : requireDenseShape(claim.shape));
        complained = false;
        MatVariable variable(Mat_VarRead(file_.get(), variables_[index].name.c_str()));
        if (!variable || variable->data == nullptr || !obstacle(*variable).empty() ||
            (complained && Mat_GetVersion(file_.get()) != MAT_FT_MAT73))
            throw damagedMatFile(inQuotes(variables_[index].name) + " cannot be read");
        return variable;
    }

private:
    /// What a variable's header says, to be checked before matio allocates for it.
    struct Claim {
        std::size_t place = 0; ///< among all the variables in the file
        Shape shape;
        bool sparse = false;
    };

    struct Close {
        void operator()(mat_t* file) const { Mat_Close(file); }
    };

    static inline std::mutex mutex;
    static inline bool complained = false; ///< guarded by the mutex

    MatContainer container_;
    std::lock_guard<std::mutex> lock_;
    std::unique_ptr<mat_t, Close> file_;
    std::vector<Variable> variables_;
    std::vector<Claim> claims_; ///< one for each of the variables
};

/// The numbers of a variable. matio keeps real and imaginary parts in two arrays.
class Values {
public:
    Values(const matvar_t& variable, const void* data) : bytes_(Mat_SizeOf(variable.data_type)) {
        switch (variable.data_type) {
        case MAT_T_SINGLE:
        case MAT_T_DOUBLE: decoder_ = decoderFor(NumberKind::Float, bytes_); break;
        case MAT_T_INT8:
        case MAT_T_INT16:
        case MAT_T_INT32:
        case MAT_T_INT64: decoder_ = decoderFor(NumberKind::Signed, bytes_); break;
        default: decoder_ = decoderFor(NumberKind::Unsigned, bytes_);
        }
        const auto* split = variable.isComplex != 0 ? static_cast<const mat_complex_split_t*>(data) : nullptr;
        real_ = static_cast<const char*>(split != nullptr ? split->Re : data);
        imaginary_ = static_cast<const char*>(split != nullptr ? split->Im : nullptr);
        if (decoder_ == nullptr || real_ == nullptr)
            throw damagedMatFile("the numbers are missing");
    }

    [[nodiscard]] std::size_t bytesEach() const { return bytes_; }
    [[nodiscard]] Complex operator[](std::size_t k) const {
        return {decoder_(real_ + k * bytes_), imaginary_ != nullptr ? decoder_(imaginary_ + k * bytes_) : 0};
    }

private:
    std::size_t bytes_;
    NumberDecoder decoder_ = nullptr;
    const char* real_ = nullptr;
    const char* imaginary_ = nullptr;
};

Matrix denseMatrix(const matvar_t& variable) {
    const Shape shape = shapeOf(variable);
    const std::int64_t count = requireDenseShape(shape);
    const Values values(variable, variable.data);
    if (variable.nbytes < count * values.bytesEach())
        throw damagedMatFile("a matrix has fewer entries than its size says");
    MatrixBuilder builder;
    for (Index k = 0; k < count; ++k)
        builder.add(positionOf(k, shape, true), values[k]);
    return builder.finish(shape);
}

/// Column j has the entries jc[j] to jc[j + 1] - 1, whose rows are in ir.
Matrix sparseMatrix(const matvar_t& variable) {
    const Shape shape = shapeOf(variable);
    const auto& sparse = *static_cast<const mat_sparse_t*>(variable.data);
    requireShape(shape, 0);
    if (sparse.jc == nullptr || sparse.njc != shape.columns + 1 || !std::is_sorted(sparse.jc, sparse.jc + sparse.njc))
        throw damagedMatFile("the columns of a sparse matrix are out of order");
    const std::uint32_t count = sparse.jc[shape.columns];
    requireShape(shape, count);
    MatrixBuilder builder;
    if (count == 0)
        return builder.finish(shape);
    if (sparse.ir == nullptr || count > sparse.nir || count > sparse.ndata)
        throw damagedMatFile("a sparse matrix has fewer entries than its columns say");
    const Values values(variable, sparse.data);
    for (Index column = 0; column < shape.columns; ++column) {
        for (std::uint32_t k = sparse.jc[column]; k < sparse.jc[column + 1]; ++k) {
            if (sparse.ir[k] >= shape.rows)
                throw damagedMatFile("a sparse matrix has an entry below its last row");
            builder.add({sparse.ir[k], column}, values[k]);
        }
    }
    return builder.finish(shape);
}

} // namespace

std::vector<Variable> matFileVariables(const std::filesystem::path& path, std::string_view bytes) {
    return MatFile(path, bytes).variables();
}

Matrix readMatFile(const std::filesystem::path& path, std::string_view bytes, const std::string& variable) {
    MatFile file(path, bytes);
    const MatVariable loaded = file.load(variable);
    return loaded->class_type == MAT_C_SPARSE ? sparseMatrix(*loaded) : denseMatrix(*loaded);
}

} // namespace stabscope
