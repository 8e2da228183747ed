import argname from 'argname/vite';

export default { plugins: [argname({ values: true })] };
