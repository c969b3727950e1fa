/* Makes the module, and learns from the package which classes stand for what. */

#include "calls.h"

Bases bases;
Registered registered;

static bool is_named(PyObject *name, const char *text) {
    return PyUnicode_CompareWithASCIIString(name, text) == 0;
}

/* Where the class of this name goes, and what it must derive from. */
static PyTypeObject **place_of(PyObject *name, PyTypeObject **base) {
    const struct {
        const char *name;
        PyTypeObject **place, *base;
    } places[] = {
        {"symbol", &registered.handles[TERMZIP_KIND_SYMBOL], bases.symbol},
        {"variable", &registered.handles[TERMZIP_KIND_VARIABLE], bases.handle},
        {"term", &registered.handles[TERMZIP_KIND_TERM], bases.handle},
        {"context_variable", &registered.handles[TERMZIP_KIND_CONTEXT_VARIABLE], bases.handle},
        {"context", &registered.handles[TERMZIP_KIND_CONTEXT], bases.handle},
        {"substitution", &substitution_type.class, bases.substitution},
        {"keys", &registered.keys, bases.keys},
        {"banked", &registered.banked, bases.banked},
    };
    for (size_t index = 0; index < sizeof places / sizeof *places; index++) {
        *base = places[index].base;
        if (is_named(name, places[index].name)) return places[index].place;
    }
    *base = bases.object;
    for (ObjectType *const *type = object_types; *type; type++) {
        if (is_named(name, (*type)->name)) return &(*type)->class;
    }
    return NULL;
}

/* (name, class), or ("error", the function that makes an exception of a status). */
static PyObject *register_class(PyObject *module, PyObject *const *arguments, Py_ssize_t count) {
    (void)module;
    if (!has_arguments(count, 2)) return NULL;
    PyObject *name = arguments[0], *value = arguments[1];
    if (!is_instance(name, &PyUnicode_Type) && !expected("a name", name)) return NULL;
    if (is_named(name, "error")) {
        registered.make_error = new_reference(value);
        return new_reference(Py_None);
    }
    PyTypeObject *base, **place = place_of(name, &base);
    if (!place || !is_instance(value, &PyType_Type) ||
        !PyType_IsSubtype((PyTypeObject *)value, base)) {
        return PyErr_Format(PyExc_TypeError, "%R cannot stand for %R", value, name);
    }
    *place = (PyTypeObject *)new_reference(value);
    return new_reference(Py_None);
}

static PyMethodDef registering[] = {
    {"register", METHOD(register_class), METH_FASTCALL, NULL},
    {0},
};

/* Takes over `value`, which is NULL if making it has failed. */
static bool add(PyObject *module, const char *name, PyObject *value) {
    bool is_added = PyModule_AddObjectRef(module, name, value) == 0;
    Py_DecRef(value);
    return is_added;
}

static bool add_type(PyObject *module, PyType_Spec *spec, PyTypeObject *base, PyTypeObject **type) {
    *type = (PyTypeObject *)PyType_FromSpecWithBases(spec, (PyObject *)base);
    return *type && add(module, strrchr(spec->name, '.') + 1, new_reference(*type));
}

static bool add_types(PyObject *module) {
    return add_type(module, &session_spec, NULL, &bases.session) &&
           add_type(module, &banked_spec, NULL, &bases.banked) &&
           add_type(module, &resident_spec, NULL, &bases.resident) &&
           add_type(module, &handle_spec, bases.resident, &bases.handle) &&
           add_type(module, &symbol_spec, bases.handle, &bases.symbol) &&
           add_type(module, &object_spec, bases.resident, &bases.object) &&
           add_type(module, &substitution_spec, bases.object, &bases.substitution) &&
           add_type(module, &keys_spec, bases.resident, &bases.keys) &&
           add_type(module, &key_iterator_spec, bases.resident, &bases.key_iterator);
}

static bool add_functions(PyObject *module) {
    for (PyMethodDef *method = solving_functions; method->ml_name; method++) {
        if (!add(module, method->ml_name, PyCMethod_New(method, module, NULL, NULL))) return false;
    }
    for (Function *function = functions; function->name; function++) {
        PyMethodDef *method = &function->definition;
        *method = (PyMethodDef){function->name, METHOD(call_function), METH_FASTCALL, NULL};
        PyObject *capsule = PyCapsule_New(function, NULL, NULL);
        PyObject *callable = capsule ? PyCMethod_New(method, capsule, NULL, NULL) : NULL;
        Py_DecRef(capsule);
        if (!add(module, function->name, callable)) return false;
    }
    return true;
}

static bool add_constants(PyObject *module) {
    for (const Constant *constant = constants; constant->name; constant++) {
        PyObject *value = PyLong_FromUnsignedLongLong(constant->value);
        if (!add(module, constant->name, value)) return false;
    }
    return PyModule_AddStringConstant(module, "version", termzip_version()) == 0;
}

static PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT,
    .m_name = "termzip._c",
    .m_doc = "The functions of termzip.h, and the bases of the package's classes.",
    .m_size = -1,
    .m_methods = registering,
};

__attribute__((visibility("default"))) PyObject *PyInit__c(void) {
    PyObject *module = PyModule_Create2(&definition, PYTHON_ABI_VERSION);
    if (module && add_types(module) && add_functions(module) && add_constants(module)) {
        return module;
    }
    Py_DecRef(module);
    return NULL;
}
