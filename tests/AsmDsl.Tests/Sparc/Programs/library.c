// Uses the library's larger functions. library.txt is what it prints with glibc 2.36 for 32-bit SPARC, under qemu.
typedef unsigned size;
typedef struct { char *key; void *data; } ENTRY;
struct option { const char *name; int has_arg, *flag, val; };
struct tm { int sec, min, hour, mday, mon, year, wday, yday, isdst, rest[2]; };
struct stat { int before[4], mode, nlink, between[5], size, after[10]; };
extern char *optarg;
extern int optind, opterr, optopt;
int printf(const char *, ...), vprintf(const char *, __builtin_va_list), strcmp(const char *, const char *), *__errno_location(void);
int getopt(int, char **, const char *), getopt_long(int, char **, const char *, const struct option *, int *), atexit(void (*)(void));
int hcreate(size), stat(const char *, struct stat *), open(const char *, int), read(int, void *, size), lseek(int, int, int);
int fputs(const char *, void *), fgetc(void *), fscanf(void *, const char *, ...), fseek(void *, long, int), fclose(void *);
int ftell(void *), feof(void *), ferror(void *), getline(char **, size *, void *), mktime(struct tm *);
void *fopen(const char *, const char *), rewind(void *), exit(int);
void *bsearch(const void *, const void *, size, size, int (*)(const void *, const void *));
void *lfind(const void *, const void *, size *, size, int (*)(const void *, const void *));
char *strerror(int), *strtok_r(char *, const char *, char **), *strsep(char **, const char *), *ctime(const int *);
ENTRY *hsearch(ENTRY, int);
struct tm *localtime(const int *);
size strftime(char *, size, const char *, const struct tm *);
#define errno (*__errno_location())

__attribute__((constructor(200))) static void second(void) { printf("second\n"); }
__attribute__((constructor)) static void third(void) { printf("third\n"); }
__attribute__((constructor(101))) static void first(void) { printf("first\n"); }
__attribute__((destructor)) static void last(void) { printf("last\n"); }
static void leaving(void) { printf("leaving\n"); }
static int order(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

static void say(const char *format, ...) {
    __builtin_va_list list;
    __builtin_va_start(list, format);
    vprintf(format, list);
}

static void options(void) {
    static char *words[] = { "-a", "-ab", "-bx", "-c", "-cy", "-az", "one", "two", "-", "--", "--all", "--al", "--alt=3", "--alt", "--big", "--b=1", "--no", "--opt" };
    static const char *letters[] = { "ab:c::", ":ab:", "+ab:", "-ab:" };
    static int flag;
    static const struct option longs[] = { { "all", 0, 0, 'a' }, { "alt", 1, 0, 'b' }, { "big", 0, &flag, 7 }, { "opt", 2, 0, 'o' }, { 0 } };
    unsigned seed = 1;
    opterr = 0;
    for (int round = 0; round < 60; round++) {
        char *argv[8] = { "tool" };
        int argc = 3 + round % 5, found, index = -1;
        for (int i = 1; i < argc; i++) argv[i] = words[((seed = seed * 1103515245 + 12345) >> 16) % 18];
        optind = 0;
        while ((found = round % 3 ? getopt_long(argc, argv, letters[round / 2 % 4 * (round & 1)], longs, &index) : getopt(argc, argv, letters[round % 4])) != -1)
            printf("%d/%s/%d/%d ", found, optarg ? optarg : "", optind, found == '?' || found == ':' ? optopt : index);
        printf("%d %d:", flag, optind);
        for (int i = 1; i < argc; i++) printf(" %s", argv[i]);
        printf("\n");
    }
}

static void searches(void) {
    static int odd[] = { 1, 3, 5, 7, 9, 11 };
    static char *keys[] = { "a", "b", "c", "a", "d", "e", "f" };
    for (int key = 0; key < 13; key++) {
        size count = key / 2 + 1 > 6 ? 6 : key / 2 + 1;
        int *sorted = bsearch(&key, odd, 6, sizeof key, order), *plain = lfind(&key, odd, &count, sizeof key, order);
        printf("%d,%d ", sorted ? sorted - odd : -1, plain ? plain - odd : -1);
    }
    hcreate(4);
    for (int i = 0; i < 7; i++) {
        int was = hsearch((ENTRY){ keys[i] }, 0) != 0;
        ENTRY *entry = hsearch((ENTRY){ keys[i], (void *)i }, 1);
        printf("%d:%d ", was, entry ? (int)entry->data : -errno);
    }
    char text[] = "a,,b c", again[] = "a,,b c", *rest, *cursor = again;
    for (char *token = strtok_r(text, ", ", &rest); token; token = strtok_r(0, ", ", &rest)) printf("[%s]", token);
    while (cursor) printf("<%s>", strsep(&cursor, ", "));
    say("\n%s|%s|%s %lld %.1f\n", strerror(2), strerror(33), strerror(999), 1LL << 40, 2.5);
}

static void times(void) {
    static int moments[] = { 0, 951827696, 1700000000, -86401 };
    char text[200];
    for (int i = 0; i < 4; i++) {
        struct tm tm = *localtime(moments + i);
        strftime(text, sizeof text, "%a %A %b %B %c|%C %D %e %F %I%p %j %-d %u %U %w %W %y %% %q", &tm);
        tm.mon += 14;
        tm.mday -= 45;
        printf("%s %d %d %s", text, strftime(text + 190, 4, "%Y", &tm), mktime(&tm), ctime(moments + i));
    }
}

static void fails(int result) { printf("%d/%d ", result, errno); }

static void files(void) {
    struct stat facts;
    char *line = 0;
    size room;
    int number;
    void *file = fopen("f", "w");
    fputs("12 abc\n", file);
    printf("%d ", fgetc(file));
    printf("%d %d ", feof(file), ferror(file));
    fclose(file);
    file = fopen("f", "r+");
    fscanf(file, "%d", &number);
    fseek(file, 0, 1);
    fputs("_", file);
    fclose(file);
    file = fopen("f", "a+");
    printf("%c ", fgetc(file));
    rewind(file);
    for (int i = 0; i < 40; i++) fputs("long ", file);
    rewind(file);
    while ((number = getline(&line, &room, file)) > 0) printf("%d %.7s|", number, line);
    printf("%d ", ftell(file));
    printf("%d ", feof(file));
    fails(fseek(file, -1, 0));
    fclose(file);
    printf("%d ", ftell(fopen("f", "a")));
    printf("%d ", stat("f", &facts));
    printf("%o %d %d ", facts.mode >> 12, facts.nlink, facts.size);
    fails(stat("absent", &facts));
    fails(open("f/g", 0));
    fails(open("", 0));
    fails(read(open(".", 0), &number, 1));
    fails(lseek(open("f", 0), 0, 9));
    fails(fopen("f", "wx") != 0);
    fails(fopen("f", "z") != 0);
    fails(fopen("./", "w") != 0);
    printf("\n");
}

int main(void) {
    atexit(leaving);
    options();
    searches();
    times();
    files();
    exit(3);
}
