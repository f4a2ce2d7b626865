header word_t {
    bit<32> value;
}

struct user_headers_t {
    word_t word;
}

struct user_metadata_t {}
